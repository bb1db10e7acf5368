package identity

import "github.com/keystone-conformance/keystone-conformance/fixtures"

func (d dumper) users() []fixtures.User {
	users, byID := make([]fixtures.User, len(d.Users.rows)), map[ID]*fixtures.User{}
	for i, u := range d.Users.rows {
		d.dropDetails(nil, u.Options, u.Extra, multiFactorRulesOption, multiFactorEnabledOption)
		users[i] = fixtures.User{
			ID: u.ID, Name: u.Name, Domain: u.Domain, Password: u.Password, Disabled: u.Disabled,
			DefaultProject: ifHeld(&d.Projects, u.DefaultProject), Roles: d.grantsTo(Actor{ID: u.ID}),
			Federated: u.Federated, Ephemeral: u.Ephemeral,
		}
		for _, rule := range u.MultiFactorRules() {
			if d.keep("multi-factor rules with other methods", userLoads(fixtures.User{MultiFactorRules: [][]fixtures.AuthMethod{rule}})) {
				users[i].MultiFactorRules = append(users[i].MultiFactorRules, rule)
			}
		}
		byID[u.ID] = &users[i]
	}
	for c := range d.Credentials.All() {
		d.keep("credentials that no login can use", byID[c.User] != nil && d.addCredential(byID[c.User], c))
	}
	for c := range d.ApplicationCredentials.All() {
		d.keep("application credentials that no login can use", byID[c.User] != nil && d.addApplicationCredential(byID[c.User], c))
	}
	return users
}

func userLoads(user fixtures.User) bool {
	user.Name = "sample"
	return loads(fixtures.World{Users: []fixtures.User{user}})
}

func (d dumper) addCredential(user *fixtures.User, c *Credential) bool {
	switch key := c.Key; {
	case key != nil && key.Secret != "" && c.Project == ifHeld(&d.Projects, c.Project):
		user.AccessKeys = append(user.AccessKeys, fixtures.AccessKey{
			Access: key.Access, Secret: key.Secret, Project: c.Project, Inactive: key.Inactive, Expires: key.Expires,
		})
	case c.Type == TOTPType && userLoads(fixtures.User{TOTPSecrets: []Secret{c.Blob}}):
		user.TOTPSecrets = append(user.TOTPSecrets, c.Blob)
	default:
		return false
	}
	return true
}

func (d dumper) addApplicationCredential(user *fixtures.User, c *ApplicationCredential) bool {
	credential := fixtures.ApplicationCredential{
		ID: c.ID, Name: c.Name, Secret: c.Secret, Project: c.Project, Expires: c.Expires, Unrestricted: c.Unrestricted,
	}
	for _, role := range c.Roles {
		if d.Roles.Get(role) != nil {
			credential.Roles = append(credential.Roles, role)
		}
	}
	for _, rule := range c.AccessRules {
		credential.AccessRules = append(credential.AccessRules, fixtures.AccessRule{Service: rule.Service, Method: rule.Method, Path: rule.Path})
	}
	// One whose roles are all gone must not come back with no list, which stands for all of the user's.
	if d.Projects.Get(c.Project) == nil || len(c.Roles) > 0 && len(credential.Roles) == 0 {
		return false
	}
	user.ApplicationCredentials = append(user.ApplicationCredentials, credential)
	return true
}
