package openstackv3

import (
	"github.com/keystone-conformance/keystone-conformance/reports"
)

// The requirements that judge a step or a value that other requirements rely on.
const (
	versionRule         reports.RequirementID = "openstack-v3.discovery.version"
	tokenInHeaderRule   reports.RequirementID = "openstack-v3.login.token-in-header"
	passwordRule        reports.RequirementID = "openstack-v3.login.password"
	wrongPasswordRule   reports.RequirementID = "openstack-v3.login.wrong-password"
	unknownUserRule     reports.RequirementID = "openstack-v3.login.unknown-user"
	methodsRule         reports.RequirementID = "openstack-v3.token.methods"
	projectRule         reports.RequirementID = "openstack-v3.scope.project"
	rolesRule           reports.RequirementID = "openstack-v3.scope.project-roles"
	domainRule          reports.RequirementID = "openstack-v3.scope.domain"
	catalogRule         reports.RequirementID = "openstack-v3.catalog.project"
	tokenMethodRule     reports.RequirementID = "openstack-v3.rescope.token-method"
	newScopeRule        reports.RequirementID = "openstack-v3.rescope.new-scope"
	validationRule      reports.RequirementID = "openstack-v3.validate.same-body"
	keepsScopeRule      reports.RequirementID = "openstack-v3.validate.keeps-scope"
	subjectHeaderRule   reports.RequirementID = "openstack-v3.validate.subject-header"
	headRule            reports.RequirementID = "openstack-v3.validate.head"
	deadSubjectRule     reports.RequirementID = "openstack-v3.validate.dead-subject"
	adminRule           reports.RequirementID = "openstack-v3.caller.admin"
	deadCallerRule      reports.RequirementID = "openstack-v3.caller.dead"
	revocationRule      reports.RequirementID = "openstack-v3.revoke.immediate"
	expiryRule          reports.RequirementID = "openstack-v3.expiry.subject"
	systemLoginRule     reports.RequirementID = "openstack-v3.system.login"
	credentialLoginRule reports.RequirementID = "openstack-v3.application-credential.login"
	ec2LoginRule        reports.RequirementID = "openstack-v3.ec2.login"
	s3Rule              reports.RequirementID = "openstack-v3.s3.accepted"
	trustLoginRule      reports.RequirementID = "openstack-v3.trust.login"
	redelegationRule    reports.RequirementID = "openstack-v3.trust.redelegation"
	totpRule            reports.RequirementID = "openstack-v3.totp.login"
	multiFactorRule     reports.RequirementID = "openstack-v3.multi-factor.enforced"
	receiptRule         reports.RequirementID = "openstack-v3.receipt.login"
)
