package admin

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

func mountImpliedRoles(r routes) {
	r.handle("GET /role_inferences", listInferences)
	r.handle("GET /roles/{prior}/implies", listImpliedRoles)
	for _, method := range []string{http.MethodGet, http.MethodPut, http.MethodDelete} {
		r.handle(method+" /roles/{prior}/implies/{implied}", serveImplication)
	}
}

func listInferences(c *call) error {
	if err := c.enforce(auditor, nil); err != nil {
		return err
	}
	inferences := []document{}
	for prior := range c.dir.Roles.All() {
		if len(prior.Implies) > 0 {
			inferences = append(inferences, c.inferences(prior))
		}
	}
	return c.JSON(http.StatusOK, document{"role_inferences": inferences})
}

func listImpliedRoles(c *call) error {
	prior, err := roles.authorize(c, "prior", auditor)
	if err != nil {
		return err
	}
	return c.sendInference(http.StatusOK, c.inferences(prior))
}

func serveImplication(c *call) error {
	prior, noPrior := roles.find(c, c.id("prior"))
	implied, noImplied := roles.find(c, c.id("implied"))
	if err := cmp.Or(noPrior, noImplied, c.enforce(adminOrRead(auditor), nil)); err != nil {
		return err
	}
	inference := document{"prior_role": c.briefRole(prior), "implies": c.briefRole(implied)}
	switch method := c.Request.Method; {
	case method == http.MethodPut:
		return cmp.Or(c.addImplied(prior, implied), c.sendInference(http.StatusCreated, inference))
	case !implies(prior, implied):
		return notFound("implied role", implied.ID)
	case method == http.MethodDelete:
		return cmp.Or(c.setImplied(prior, without(prior.Implies, implied.ID)), c.done())
	case method == http.MethodHead:
		return c.done()
	}
	return c.sendInference(http.StatusOK, inference)
}

func implies(prior, implied *identity.Role) bool { return slices.Contains(prior.Implies, implied.ID) }

func (c *call) addImplied(prior, implied *identity.Role) error {
	switch {
	case implied.Name == "admin", prior.Domain == "" && implied.Domain != "":
		return forbidden("%s cannot be an implied role.", implied.ID)
	case implies(prior, implied):
		return conflict("implied_role")
	}
	return c.setImplied(prior, append(slices.Clone(prior.Implies), implied.ID))
}

func (c *call) setImplied(prior *identity.Role, implied []identity.ID) error {
	changed := *prior
	changed.Implies = implied
	return c.dir.Roles.Put(&changed)
}

func (c *call) inferences(prior *identity.Role) document {
	implied := []document{}
	for _, role := range c.rolesByID(prior.Implies) {
		implied = append(implied, c.briefRole(role))
	}
	return document{"prior_role": c.briefRole(prior), "implies": implied}
}

func (c *call) sendInference(status int, inference document) error {
	return c.JSON(status, document{"role_inference": inference, "links": document{"self": c.BaseURL() + c.Path}})
}

func (c *call) briefRole(r *identity.Role) document {
	return document{"id": r.ID, "name": r.Name, "links": document{"self": c.url("/roles/%s", r.ID)}}
}
