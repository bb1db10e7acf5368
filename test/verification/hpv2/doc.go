// Package hpv2 holds the broken servers and the permitted variations that prove the hp-v2 specs.
package hpv2
