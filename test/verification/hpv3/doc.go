// Package hpv3 holds the broken servers and the permitted variations that prove the hp-v3 specs.
package hpv3
