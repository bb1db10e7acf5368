package differential

import (
	"crypto/hmac"
	"crypto/sha1"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"
)

const formType = "application/x-www-form-urlencoded"

// signOAuth1 replaces a request's OAuth header, if it has one, with a signature by RFC 5849. Keystone accepts its
// results, so the fake is not judged by its own code.
func signOAuth1(request *http.Request) {
	given := request.Header.Get("OAuth")
	if given == "" {
		return
	}
	request.Header.Del("OAuth")
	var parts [5]string
	copy(parts[:], strings.Split(given, ","))
	consumer, consumerSecret, token, tokenSecret, verifier := parts[0], parts[1], parts[2], parts[3], parts[4]

	parameters := url.Values{
		"oauth_consumer_key": {consumer}, "oauth_signature_method": {"HMAC-SHA1"}, "oauth_callback": {"oob"},
		"oauth_timestamp": {fmt.Sprint(time.Now().Unix())}, "oauth_nonce": {fmt.Sprint(time.Now().UnixNano())},
	}
	for name, value := range map[string]string{"oauth_token": token, "oauth_verifier": verifier} {
		if value != "" {
			parameters.Set(name, value)
		}
	}
	mac := hmac.New(sha1.New, []byte(consumerSecret+"&"+tokenSecret))
	fmt.Fprintf(mac, "%s&%s&%s", request.Method, url.QueryEscape(request.URL.String()), url.QueryEscape(parameters.Encode()))
	parameters.Set("oauth_signature", base64.StdEncoding.EncodeToString(mac.Sum(nil)))
	request.Header.Set("Authorization", "OAuth "+strings.NewReplacer("=", `="`, "&", `", `).Replace(parameters.Encode())+`"`)
}

// formFields returns a form as JSON would be decoded, with its escapes left as they are.
func formFields(form string) map[string]any {
	fields := map[string]any{}
	for field := range strings.SplitSeq(form, "&") {
		name, value, _ := strings.Cut(field, "=")
		fields[name] = value
	}
	return fields
}
