package check

// The names are those of the conformance world, without the suffix that provisioning adds.

type (
	// DomainName names a domain.
	DomainName string
	// ProjectName names a project.
	ProjectName string
	// UserName names a user.
	UserName string
	// RoleName names a role.
	RoleName string
	// ServiceName names a service.
	ServiceName string
)

// The domains of the conformance world.
const (
	DefaultDomain  DomainName = "Default"
	OtherDomain    DomainName = "conformance-other"
	ClosedDomain   DomainName = "conformance-closed"
	SwitchedDomain DomainName = "conformance-switched"
)

// The projects of the conformance world.
const (
	Alpha           ProjectName = "conformance-alpha"
	Beta            ProjectName = "conformance-beta"
	ForeignProject  ProjectName = "conformance-foreign"
	DisabledProject ProjectName = "conformance-disabled"
	SwitchedProject ProjectName = "conformance-switched"
	TwinProject     ProjectName = "conformance-twin"
	ClosedProject   ProjectName = "conformance-closed"
	UnicodeProject  ProjectName = "conformance-zoë-項目"
	AdminProject    ProjectName = "conformance-admin"

	// Only the HP profiles have these.
	SpacedProject ProjectName = "conformance-hp-the team's tenant"
	MarkupProject ProjectName = "conformance-hp-R&D<lab>"
)

// The users of the conformance world.
const (
	Member              UserName = "conformance-member"
	Admin               UserName = "conformance-admin"
	ServiceUser         UserName = "conformance-service"
	Stranger            UserName = "conformance-stranger"
	DefaultProjectUser  UserName = "conformance-settled"
	NoRoleOnDefaultUser UserName = "conformance-homeless"
	DisabledUser        UserName = "conformance-disabled"
	ClosedUser          UserName = "conformance-closed"
	SwitchedUser        UserName = "conformance-switched"
	SwitchedDomainUser  UserName = "conformance-lodger"
	TwinUser            UserName = "conformance-twin"
	UnicodeUser         UserName = "conformance-zoë-ユーザー"

	// Only the HP profiles have these.
	EmailUser        UserName = "conformance-hp-jo+1@example.test"
	SwitchedAdmin    UserName = "conformance-hp-switched-admin"
	ManyProjectsUser UserName = "conformance-hp-many-projects"
)

// The roles of the conformance world that specs name.
const (
	LeadRole    RoleName = "conformance-lead"
	StorageRole RoleName = "conformance-storage"
	DeputyRole  RoleName = "conformance-deputy"
	MemberRole  RoleName = "conformance-member"
	ComputeRole RoleName = "conformance-compute"
)

// The services of the conformance world that are known by their name alone.
const (
	ComputeService ServiceName = "conformance-compute"
	DNSService     ServiceName = "conformance-dns"
)
