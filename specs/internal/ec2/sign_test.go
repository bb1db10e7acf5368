package ec2

import "testing"

// The first four vectors are those of python-keystoneclient's tests.
func TestSignerMatchesKnownVectors(t *testing.T) {
	const secret = "89cdf9e94e2643cab35b8b8ac5a51f83"
	request := func(version string) Credentials {
		return Credentials{Host: "127.0.0.1", Verb: "GET", Path: "/v1/", Params: map[string]string{
			"AWSAccessKeyId": "966afbde20b84200ae4e62e09acf46b2", "SignatureVersion": version,
		}}
	}
	sha256 := request("2").With("SignatureMethod", "HmacSHA256")
	for _, vector := range []struct {
		request Credentials
		star    Star
		want    string
	}{
		{request("0").With("Action", "Foo").With("Timestamp", "2012-11-27T11:47:02Z"), StarAsIs, "SmXQEZAUdQw5glv5mX8mmixBtas="},
		{request("1"), StarAsIs, "VRnoQH/EhVTTLhwRLfuL7jmFW9c="},
		{sha256, StarAsIs, "odsGmT811GffUO0Eu13Pq+xTzKNIjJ6NhgZU74tYX/w="},
		{request("2").With("SignatureMethod", "HmacSHA1"), StarAsIs, "ZqCxMI4ZtTXWI175743mJ0hy/Gc="},
		{sha256.With("Filter", "a*b ~c"), StarAsIs, "uSNXgbEZPyXcUGKFx2iuTy826Udd7DYJiR0TdreRHpk="},
		{sha256.With("Filter", "a*b ~c"), StarEscaped, "569jI4OpF7l831GQetLIWBjYrRpDBZzbYVONuE6Nb/A="},
	} {
		if got := vector.request.SignedWith(secret, vector.star).Signature; got != vector.want {
			t.Errorf("%v with star %s: got %s, want %s", vector.request.Params, vector.star, got, vector.want)
		}
	}
}
