// Package openstackv2 holds the broken servers and the permitted variations that prove the openstack-v2 specs.
package openstackv2
