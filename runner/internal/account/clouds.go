package account

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/suggest"
)

// readCloud lays down the entry's profile, then the entry, then the values of its region.
func (r *reader) readCloud() error {
	entry, err := r.findEntry()
	if err != nil {
		return err
	}
	profile, err := r.findProfile(entry)
	if err != nil {
		return err
	}
	region, err := chooseRegion(entry.withUnderscores(), profile)
	if err != nil {
		return err
	}
	for _, layer := range []*settings{profile, entry, region} {
		auth, err := layer.get("auth").asMapping()
		if err != nil {
			return err
		}
		r.auth.update(auth)
		r.top.update(layer)
	}
	return nil
}

func (r *reader) findEntry() (*settings, error) {
	public, err := r.firstFile("clouds", "OS_CLIENT_CONFIG_FILE")
	if err != nil {
		return nil, err
	}
	secure, err := r.firstFile("secure", "OS_CLIENT_SECURE_FILE")
	if err != nil {
		return nil, err
	}
	public.content.merge(secure.content)
	clouds, err := public.content.get("clouds").asMapping()
	switch path := cmp.Or(public.path, secure.path); {
	case err != nil:
		return nil, err
	case clouds.has(r.cloud):
		r.noteOrigin(clouds.get(r.cloud))
		return clouds.get(r.cloud).asMapping()
	case r.cloud == cmp.Or(variable("OS_CLOUD_NAME").trimmed(), "envvars"):
		return allVariables(), nil
	case path == "":
		return nil, fmt.Errorf("clouds.yaml was not found in %s; put it there, or name it in OS_CLIENT_CONFIG_FILE",
			strings.Join(searchPath(), ", "))
	case len(clouds.keys) == 0:
		return nil, fmt.Errorf(`it was not found in %s, which has no entry under "clouds:"`, path)
	default:
		return nil, fmt.Errorf("it was not found in %s; %s", path,
			suggest.Hint(r.cloud, clouds.keys, "choose from "+strings.Join(clouds.keys, ", ")))
	}
}

// findProfile returns nothing for a profile that clouds-public.yaml lacks, since the entry may be complete without it.
func (r *reader) findProfile(entry *settings) (*settings, error) {
	name := entry.get("profile")
	if !entry.has("profile") {
		name = entry.get("cloud")
	}
	if !name.isSet() || name.origin.isVariable() {
		return &settings{}, nil
	}
	vendors, err := r.firstFile("clouds-public", "")
	if err != nil {
		return nil, err
	}
	profiles, err := vendors.content.get("public-clouds").asMapping()
	if err != nil {
		return nil, err
	}
	if !profiles.has(name.trimmed()) {
		r.unknownProfile = name.trimmed()
		r.ignore(fmt.Sprintf("the profile %q, which no clouds-public.yaml defines", name.trimmed()))
	}
	return profiles.get(name.trimmed()).asMapping()
}

// chooseRegion returns the name and the values of the region in OS_REGION_NAME, or else of the first.
func chooseRegion(entry, profile *settings) (*settings, error) {
	regions := regionsOf(entry)
	if !entry.has("regions") && !entry.has("region_name") {
		regions = regionsOf(profile)
	}
	wanted := variable("OS_REGION_NAME")
	if len(regions) == 0 {
		regions = []value{wanted}
	}
	var names []string
	for _, region := range regions {
		name, values, err := splitRegion(region)
		if err != nil {
			return nil, err
		}
		if !wanted.isSet() || name.trimmed() == wanted.trimmed() {
			values.set("region_name", name)
			return values, nil
		}
		names = append(names, name.trimmed())
	}
	return nil, fmt.Errorf("OS_REGION_NAME is %q, which is not among its regions; unset it, or choose from %s",
		wanted.trimmed(), strings.Join(names, ", "))
}

func regionsOf(s *settings) []value {
	if s.has("regions") {
		return itemsOf(s.get("regions"))
	}
	return itemsOf(s.get("region_name"))
}

// itemsOf reads a list, or text with commas between its items.
func itemsOf(v value) []value {
	if v.kind == list || !v.isSet() {
		return v.items
	}
	var items []value
	for item := range strings.SplitSeq(v.text, ",") {
		items = append(items, value{kind: text, text: item, origin: v.origin})
	}
	return items
}

func splitRegion(region value) (name value, values *settings, err error) {
	values = &settings{}
	if region.kind != mapping {
		return region, values, nil
	}
	isStray := func(key string) bool { return key != "name" && key != "values" }
	if !region.entries.has("name") || slices.ContainsFunc(region.entries.keys, isStray) {
		return name, nil, fmt.Errorf(`an item of %s must be a name, or have "name" and "values" and no other key`, region.origin)
	}
	given, err := region.entries.get("values").asMapping()
	if err != nil {
		return name, nil, err
	}
	for key, v := range given.all() {
		if v.kind != null {
			values.set(key, v)
		}
	}
	return region.entries.get("name"), values, nil
}
