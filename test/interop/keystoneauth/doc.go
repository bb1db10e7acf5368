// Package keystoneauth logs in to the fake with keystoneauth's plugins for OpenID Connect and second factors, unmodified.
package keystoneauth
