package redact

import (
	"encoding/base64"
	"encoding/hex"
	"strings"
	"testing"
)

func TestEverySpellingOfASecretGetsItsAlias(t *testing.T) {
	var r Redactor
	r.Add(Password, `pä/ss "<wörd>"&+`)
	for _, spelling := range []string{
		`pä/ss "<wörd>"&+`,
		`pä/ss \"<wörd>\"&+`,
		`pä\/ss \"<wörd>\"&+`,
		`p\u00e4/ss \"<w\u00f6rd>\"&+`,
		`p\u00E4/ss \"<w\u00F6rd>\"&+`,
		`pä/ss \"\u003cwörd\u003e\"\u0026+`,
		`pä/ss &quot;&lt;wörd&gt;&quot;&amp;+`,
		`pä/ss &#34;&lt;wörd&gt;&#34;&amp;+`,
		`p%C3%A4%2Fss+%22%3Cw%C3%B6rd%3E%22%26%2B`,
		`p%c3%a4/ss%20%22%3cw%c3%b6rd%3e%22%26+`,
		`p%25C3%25A4%252Fss%2B%2522%253Cw%25C3%25B6rd%253E%2522%2526%252B`,
		`p&#228;/ss &#x22;&lt;w&ouml;rd&gt;&quot;&amp;&#43;`,
		`p\\u00e4/ss \\\"<w\\u00f6rd>\\\"&+`,
		`p\xc3\xa4/ss "<w\xc3\xb6rd>"&+`,
		`p\xe4/ss "<w\xf6rd>"&+`,
		`pÃ¤/ss "<wÃ¶rd>"&+`,
		base64.StdEncoding.EncodeToString([]byte(`pä/ss "<wörd>"&+`)),
		hex.EncodeToString([]byte(`pä/ss "<wörd>"&+`)),
	} {
		if got := r.Text("a " + spelling + " z"); got != "a <password-1> z" {
			t.Errorf("%s became %q", spelling, got)
		}
	}
}

func TestAliasesAreStableAndDistinct(t *testing.T) {
	var r Redactor
	header := strings.Repeat("eyJ", 20)
	first, second := header+"-first", header+"-second"
	for _, token := range []string{first, second, first, first + "-longer"} {
		r.Add(Token, token)
	}
	got := r.Text(second + " " + first + " " + first + "-longer")
	if want := "<token-2> <token-1> <token-3>"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestATruncatedTokenIsHidden(t *testing.T) {
	var r Redactor
	token := strings.Repeat("0123456789", 470)
	r.Add(Token, token)
	if got := r.Text("no such token: " + token[:100] + "..."); got != "no such token: <token-1>..." {
		t.Errorf("got %q", got)
	}
}

// expectHidden takes texts with HIDDEN where the secret is to be hidden, and SAME where it is to be left.
func expectHidden(t *testing.T, r *Redactor, secret string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		text = strings.ReplaceAll(text, "SAME", secret)
		want := strings.ReplaceAll(text, "HIDDEN", "<password-1>")
		if got := r.Text(strings.ReplaceAll(text, "HIDDEN", secret)); got != want || r.Text(got) != want {
			t.Errorf("%s: got %q, want %q", secret, got, want)
		}
	}
}

func TestASecretThatIsOrdinaryTextIsHiddenOnlyWhereOneBelongs(t *testing.T) {
	for _, secret := range []string{"admin", "Member", "password", "token", "a", "v3", "5000", "conformance", "mira", "svc-backup-01", "gatehouse"} {
		var r Redactor
		r.AddPublic("Mira", "svc-backup-01")
		r.Add(Password, secret)
		r.Add(Password, "")
		r.AddPublic("https://id.example.test/gatehouse")
		expectHidden(t, &r, secret,
			`{"methods":["SAME"],"password":{"user":{"name":"SAME","password": "HIDDEN"}}}`,
			`{"roles":[{"name":"conformance-SAME"}],"SAME":1} GET /SAME/x for the user SAME`,
			`<passwordCredentials password="HIDDEN" username="SAME"/><password>HIDDEN</password>`,
			`{"message":"bad body {\"name\":\"SAME\",\"password\":\"HIDDEN\"}"}`,
			`{u'password': u'HIDDEN'} &quot;secretKey&quot;:&quot;HIDDEN&quot; map[X-Auth-Key:[HIDDEN]]`,
			`OS_USERNAME=SAME OS_PASSWORD=HIDDEN run --os-password HIDDEN user%3DSAME%26password%3DHIDDEN`,
			`mysql://SAME:HIDDEN@db/SAME, curl -u SAME:HIDDEN, Authorization: Bearer HIDDEN`,
			`the password 'HIDDEN' is wrong.`)
		if key, user := r.Field("X-Auth-Key", secret), r.Field("X-Auth-User", secret); key != "<password-1>" || user != secret {
			t.Errorf("%s: the key is %q and the user %q", secret, key, user)
		}
	}
}

func TestAnyOtherSecretIsHiddenEverywhere(t *testing.T) {
	for _, secret := range []string{"hunter2", "swordfish", "admin123", `50%41\n&lt;`, "😀 it's me"} {
		var r Redactor
		r.AddPublic("admin")
		r.Add(Password, secret)
		expectHidden(t, &r, secret, "no login with HIDDEN here", "/users/HIDDEN", `line\nHIDDEN`, "x%3DHIDDEN")
		for _, user := range []string{"a:", "ab:", "abc:"} {
			if got := r.Text(base64.StdEncoding.EncodeToString([]byte(user + secret + "!"))); !strings.Contains(got, "<password-1>") {
				t.Errorf("%s%s in base64 became %q", user, secret, got)
			}
		}
	}
	var r Redactor
	r.Add(Password, "😀secret")
	for _, text := range []string{`\ud83d\ude00secret`, "😀s\x00e\x00c\x00r\x00e\x00t"} {
		if got := r.Text(text); got != "<password-1>" {
			t.Errorf("%q became %q", text, got)
		}
	}
}

func TestSecretsAmongArguments(t *testing.T) {
	for _, command := range []string{
		"tool|--token|s3cr3t", "tool|--os-password=s3cr3t|--user|admin", "curl|-H|Authorization: Bearer s3cr3t", "curl|-H|X-Auth-Token: s3cr3t",
		"curl|-u|admin:s3cr3t", "curl|http://me:s3cr3t@host/?n=1", "sh|-c|TOKEN='s3cr3t' tool --password $PW",
	} {
		var r Redactor
		r.AddArguments(strings.Split(command, "|"))
		if got, want := r.Text(command), strings.ReplaceAll(command, "s3cr3t", "<secret-1>"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	var r Redactor
	r.Add(Secret, "admin")
	if alone, name := r.Argument("./advance", "admin"), r.Argument("--user", "admin"); alone != "<secret-1>" || name != "admin" {
		t.Errorf("alone it is %q, and as a name %q", alone, name)
	}
}
