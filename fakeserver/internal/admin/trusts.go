package admin

import (
	"cmp"
	"net/http"
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// maxRedelegations is how many times a trust can be handed on.
const maxRedelegations = 3

var trustReader = allOf(ownOrByTrust, anyOf(auditor, owner("trustor_user_id"), owner("trustee_user_id")))

var trusts = &resource[identity.Trust]{
	name: "trust", path: "/OS-TRUST/trusts",
	table: func(dir *identity.Directory) table[identity.Trust] { return &dir.Trusts },
	extra: func(t *identity.Trust) *identity.Attributes { return &t.Extra },
	schema: schema{required: []string{"trustor_user_id", "trustee_user_id", "impersonation"}, fields: fields{
		"trustor_user_id": text(1, 64), "trustee_user_id": text(1, 64), "impersonation": boolean,
		"project_id": idText.orNull(), "roles": roleList, "expires_at": anyText.orNull(),
		"remaining_uses": integerFrom(1).orNull(), "allow_redelegation": boolean.orNull(),
		"redelegation_count": integerFrom(0).orNull(),
	}},

	mayList: allOf(ownOrByTrust, anyOf(auditor, func(c *call, _ document) bool {
		party := cmp.Or(c.Query().Get("trustor_user_id"), c.Query().Get("trustee_user_id"))
		return identity.ID(party) == c.caller.User.ID
	})),
	mayRead:        trustReader,
	mayCreate:      allOf(ownOrByTrust, owner("trustor_user_id")),
	mayDelete:      allOf(ownOrByTrust, anyOf(admin, owner("trustor_user_id"))),
	revealsMissing: []string{http.MethodGet, http.MethodHead, http.MethodDelete},
	gone:           func(c *call, t *identity.Trust) bool { return !t.Usable(c.now) },
	filters:        []string{"trustor_user_id", "trustee_user_id"},

	show: func(_ *call, t *identity.Trust) document {
		return document{
			"id": t.ID, "trustor_user_id": t.Trustor, "trustee_user_id": t.Trustee, "project_id": orNull(t.Project),
			"impersonation": t.Impersonation, "expires_at": timeOrNull(t.Expires, "Z"), "deleted_at": nil,
			"remaining_uses": t.RemainingUses, "redelegation_count": t.RedelegationCount,
			"redelegated_trust_id": orNull(t.RedelegatedFrom),
		}
	},
	build:   buildTrust,
	release: releaseTrust,
	amend: func(c *call, t *identity.Trust, reply document) error {
		reply["roles"], reply["roles_links"] = c.trustRoles(t)
		return c.checkAgents(t)
	},
}

func buildTrust(c *call, id identity.ID, in document) (t *identity.Trust, err error) {
	t = &identity.Trust{ID: id}
	takeText(in, "trustor_user_id", &t.Trustor)
	takeText(in, "trustee_user_id", &t.Trustee)
	takeText(in, "project_id", &t.Project)
	take(in, "impersonation", &t.Impersonation)
	if uses, ok := asInteger(in["remaining_uses"]); ok {
		t.RemainingUses = &uses
	}
	if named, _ := in["roles"].([]any); t.Project != "" && len(named) == 0 {
		return nil, forbidden("At least one role should be specified.")
	}
	if _, err := lookUp(&c.dir.Users, "user", t.Trustee); err != nil {
		return nil, err
	}
	if t.Roles, err = c.takeRoles(in); err != nil {
		return nil, err
	}
	if err := cmp.Or(c.checkTrustorRoles(t), c.takeExpiry(in, &t.Expires)); err != nil {
		return nil, err
	}
	t.Expires = t.Expires.Truncate(time.Second)
	if err := c.takeRedelegation(in, t); err != nil {
		return nil, err
	}
	for other := range c.dir.Trusts.All() {
		if duplicates(t, other) {
			return nil, conflict("trust")
		}
	}
	return t, nil
}

// duplicates follows Keystone's unique index, in which a missing project or expiry equals nothing.
func duplicates(a, b *identity.Trust) bool {
	return a.Trustor == b.Trustor && a.Trustee == b.Trustee && a.Impersonation == b.Impersonation &&
		a.Project != "" && a.Project == b.Project && !a.Expires.IsZero() && a.Expires.Equal(b.Expires)
}

func (c *call) checkTrustorRoles(t *identity.Trust) error {
	if t.Project != "" && c.dir.Projects.Get(t.Project) == nil {
		return notFound("project", t.Project)
	}
	held := c.dir.HeldRoles(t.Trustor, identity.Scope{Kind: identity.ProjectScope, ID: t.Project})
	for _, id := range t.Roles {
		if !slices.Contains(held, c.dir.Roles.Get(id)) {
			return notFound("role", id)
		}
	}
	return nil
}

// takeRedelegation sets how often the trust can be handed on, and ties it to the trust that the caller is using.
func (c *call) takeRedelegation(in document, t *identity.Trust) error {
	parent, most := c.caller.Trust, maxRedelegations
	if parent != nil {
		most = parent.RedelegationCount - 1
	}
	count, given := asInteger(in["redelegation_count"])
	allowed := in["allow_redelegation"] == true && (!given || count > 0)
	delete(in, "allow_redelegation")
	switch {
	case !allowed:
	case count > most, given && parent != nil && count != most:
		return forbidden("The redelegation depth must be %d at most, and exactly that under another trust.", most)
	case t.RemainingUses != nil:
		return invalid("remaining_uses must not be set in order to redelegate a trust.")
	default:
		t.RedelegationCount = cmp.Or(count, most)
	}
	if parent == nil {
		return nil
	}
	t.RedelegatedFrom = parent.ID
	if t.Expires.IsZero() {
		t.Expires = parent.Expires
	}
	return checkWithinParent(t, parent)
}

func checkWithinParent(t, parent *identity.Trust) error {
	switch {
	case parent.RedelegationCount == 0:
		return forbidden("The trust in use does not allow redelegation.")
	case t.RemainingUses != nil:
		return forbidden("remaining_uses must not be set on a redelegated trust.")
	case !parent.Expires.IsZero() && t.Expires.After(parent.Expires):
		return forbidden("A redelegated trust cannot outlast the trust that it comes from.")
	case !isSubset(t.Roles, parent.Roles):
		return forbidden("Some of the requested roles are not in the trust that this one comes from.")
	case t.Impersonation && !parent.Impersonation:
		return forbidden("Impersonation is not allowed, because the trust in use does not allow it.")
	}
	return nil
}

// checkAgents hides a redelegated trust while a user who handed it on is disabled.
func (c *call) checkAgents(t *identity.Trust) error {
	if _, err := c.dir.OriginOf(t, c.now); err != nil {
		return forbidden("One of the trust agents is disabled or deleted.")
	}
	return nil
}

func releaseTrust(c *call, t *identity.Trust) error {
	for _, child := range c.dropTrusts(func(other *identity.Trust) bool { return other.RedelegatedFrom == t.ID }) {
		c.dir.RevokeTrust(child.ID)
	}
	c.dir.RevokeTrust(t.ID)
	return nil
}

// dropTrusts deletes the trusts that match and those redelegated from them, and returns them all.
func (c *call) dropTrusts(matches func(*identity.Trust) bool) (dropped []*identity.Trust) {
	for _, t := range where(c.dir.Trusts.All(), matches) {
		dropped = append(dropped, c.dropTrusts(func(other *identity.Trust) bool { return other.RedelegatedFrom == t.ID })...)
		if c.dir.Trusts.Delete(t.ID) {
			dropped = append(dropped, t)
		}
	}
	return dropped
}

func (c *call) trustRoles(t *identity.Trust) (list []document, links document) {
	// Keystone's link lacks /OS-TRUST/trusts, and leads nowhere.
	return roles.documents(c, c.rolesByID(t.Roles)), pageLinks(c.url("/%s/roles", t.ID))
}

func mountTrustRoles(r routes) {
	r.handle("GET /OS-TRUST/trusts/{id}/roles", serveTrustRoles)
	r.handle("GET /OS-TRUST/trusts/{id}/roles/{role}", serveTrustRoles)
}

func serveTrustRoles(c *call) error {
	trust, err := trusts.authorize(c, "id", trustReader)
	if err == nil {
		err = c.checkAgents(trust)
	}
	if err != nil {
		return err
	}
	id := c.id("role")
	if id == "" {
		list, links := c.trustRoles(trust)
		return c.JSON(http.StatusOK, document{"roles": list, "links": links})
	}
	role := c.dir.Roles.Get(id)
	if role == nil || !slices.Contains(trust.Roles, id) {
		return notFound("role", id)
	}
	return roles.send(c, http.StatusOK, role)
}
