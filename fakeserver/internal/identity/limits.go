package identity

// RegisteredLimit is the quota of a service's resource for whoever has no Limit of their own.
type RegisteredLimit struct {
	ID ID
	LimitedResource
	Default int
	// Description is nil if none was given, which the API tells apart from an empty one.
	Description *string
}

// LimitedResource is what a quota counts. Region may be empty.
type LimitedResource struct {
	Service, Region ID
	Name            string
}

// Limit replaces a RegisteredLimit for one project or domain.
type Limit struct {
	ID          ID
	Registered  ID
	Holder      Scope
	Value       int
	Description *string
}

var _ = []Entity{RegisteredLimit{}, Limit{}}

func (l RegisteredLimit) keys() (ID, nameKey) { return l.ID, nameKey{} }
func (l Limit) keys() (ID, nameKey)           { return l.ID, nameKey{} }

// RegisteredLimitOf returns the registered limit of a resource, or nil.
func (d *Directory) RegisteredLimitOf(resource LimitedResource) *RegisteredLimit {
	for registered := range d.RegisteredLimits.All() {
		if registered.LimitedResource == resource {
			return registered
		}
	}
	return nil
}
