package redact

import (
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

func TestAShortSecretIsHiddenOnlyAsAWord(t *testing.T) {
	var r Redactor
	r.Add(Password, "a")
	r.Add(Password, "")
	if got := r.Text(`{"password":"a"} has a cat`); got != `{"password":"<password-1>"} has <password-1> cat` {
		t.Errorf("got %q", got)
	}
}
