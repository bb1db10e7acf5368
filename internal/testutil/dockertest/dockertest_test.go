package dockertest

import "testing"

func TestOnlyAnEngineOnThisMachineIsLocal(t *testing.T) {
	for engine, want := range map[string]bool{
		"": true, "unix:///var/run/docker.sock": true, "tcp://127.0.0.1:2375": true, "tcp://[::1]:2375": true,
		"tcp://engine.example.test:2375": false, "ssh://kim@engine.example.test": false, "engine.example.test:2375": false,
	} {
		if isLocal(engine) != want {
			t.Errorf("%q: want %t", engine, want)
		}
	}
}
