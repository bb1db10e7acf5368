package identity

import (
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// The options of a user that ask for several factors.
const (
	multiFactorRulesOption   = "multi_factor_auth_rules"
	multiFactorEnabledOption = "multi_factor_auth_enabled"
)

// multiFactorOptions returns a world's rules in the form that a request would have stored.
func multiFactorOptions(rules [][]fixtures.AuthMethod) Attributes {
	if len(rules) == 0 {
		return nil
	}
	stored := make([]any, len(rules))
	for i, rule := range rules {
		var methods []any
		for _, method := range rule {
			methods = append(methods, string(method))
		}
		stored[i] = methods
	}
	return Attributes{multiFactorRulesOption: stored, multiFactorEnabledOption: true}
}

// MultiFactorRules returns the rules that apply to the user's logins: none if they are switched off.
func (u *User) MultiFactorRules() [][]fixtures.AuthMethod {
	stored, _ := u.Options[multiFactorRulesOption].([]any)
	if len(stored) == 0 || u.Options[multiFactorEnabledOption] == false {
		return nil
	}
	rules := make([][]fixtures.AuthMethod, len(stored))
	for i, rule := range stored {
		methods, _ := rule.([]any)
		for _, method := range methods {
			name, _ := method.(string)
			rules[i] = append(rules[i], fixtures.AuthMethod(name))
		}
	}
	return rules
}

// checkFactors returns a *Receipt if the methods that were proven satisfy none of the user's rules.
func (d *Directory) checkFactors(user *User, who proven, now time.Time) error {
	rules := user.MultiFactorRules()
	if len(rules) == 0 || who.exempt || !d.rules.MultiFactor {
		return nil
	}
	var begun []Methods
	for _, names := range rules {
		rule := methodsNamed(names)
		if !d.OAuth1 {
			rule &^= ByOAuth1
		}
		if who.methods&rule == rule {
			return nil
		}
		if who.methods.Has(rule) {
			begun = append(begun, rule)
		}
	}
	return d.newReceipt(user, who, begun, now)
}
