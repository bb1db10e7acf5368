// Package openstackv3 holds the broken servers and the permitted variations that prove the openstack-v3 specs.
package openstackv3
