//go:build documents

package examples_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// damaged maps a description of one piece of damage to the body that has it.
type damaged map[string]string

// meaningless keys are the debris of a serializer, which no schema looks at.
var meaningless = []string{"otherAttributes", "anies"}

// dispensable lists the fields that a reply may lack, by the end of their path. Every other field is required.
var dispensable = regexp.MustCompile(`(` + strings.Join([]string{
	`/(links?|\w+_links|links/self|link/rel|details|description|region|tenant|serviceCatalog|catalog|service|endpoints?|role)`,
	`/(tenantId|serviceId|internalURL|adminURL|version|version/\w+|version(Id|Info|List))`,
	`^/access/serviceCatalog/(service/)?name`,
	`^/access/serviceCatalog/endpoints/(id|info|list)`,
	`^/token/(domain|project|roles)`,
}, "|") + `)$`)

// required says whether an example must be refused without the field at path. The field's name decides, but for
// three that depend on the document.
func (d document) required(path string, isXML bool) bool {
	switch path {
	case "/access/user":
		return !d.hasRefresh
	case "/access/user/roles/id", "/access/user/roles/role/id":
		return d.rolesHaveIDs && !isXML
	}
	return !dispensable.MatchString(path)
}

func wrongCase(name string) string {
	if swapped := strings.ToUpper(name[:1]) + name[1:]; swapped != name {
		return swapped
	}
	return strings.ToLower(name)
}

// damageJSON drops each required key, and puts each key in the wrong case, one at a time.
func (d document) damageJSON(body string) (damaged, error) {
	var root any
	if err := json.Unmarshal([]byte(body), &root); err != nil {
		return nil, err
	}
	found := damaged{}
	record := func(what string) {
		text, _ := json.Marshal(root) // it was just decoded
		found[fmt.Sprintf("%s (%d)", what, len(found))] = string(text)
	}
	eachKey(root, "", func(object map[string]any, key, path string) {
		value := object[key]
		delete(object, key)
		if d.required(path, false) {
			record(path + " gone")
		}
		object[wrongCase(key)] = value
		record(path + " in the wrong case")
		delete(object, wrongCase(key))
		object[key] = value
	})
	return found, nil
}

func eachKey(node any, path string, visit func(object map[string]any, key, path string)) {
	switch node := node.(type) {
	case []any:
		for _, item := range node {
			eachKey(item, path, visit)
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(node)) {
			if !slices.Contains(meaningless, key) {
				visit(node, key, path+"/"+key)
				eachKey(node[key], path+"/"+key, visit)
			}
		}
	}
}

var (
	tag              = regexp.MustCompile(`<(/?)((?:\w+:)?(\w+))([^>]*?)(/?)>`)
	attribute        = regexp.MustCompile(`\s(\w+)="[^"]*"`)
	defaultNamespace = regexp.MustCompile(`xmlns="[^"]*"`)
)

// damageXML does the same to each element and attribute, and changes the namespace.
func (d document) damageXML(body string) damaged {
	found := damaged{
		"wrong namespace": defaultNamespace.ReplaceAllString(body, `xmlns="http://docs.openstack.org/identity/api/v1.0"`),
		"no namespace":    defaultNamespace.ReplaceAllString(body, ""),
	}
	replace := func(what string, from, to int, text string) {
		found[fmt.Sprintf("%s (byte %d)", what, from)] = body[:from] + text + body[to:]
	}
	var path string
	var starts []int
	for _, at := range tag.FindAllStringSubmatchIndex(body, -1) {
		isEnd, isEmpty := at[3] > at[2], at[11] > at[10]
		qualified, name := body[at[4]:at[5]], body[at[6]:at[7]]
		if !isEnd {
			path, starts = path+"/"+name, append(starts, at[0])
			for _, a := range attribute.FindAllStringSubmatchIndex(body[at[8]:at[9]], -1) {
				from, to, key := at[8]+a[0], at[8]+a[1], body[at[8]+a[2]:at[8]+a[3]]
				if key != "xmlns" && d.required(path+"/"+key, true) {
					replace(path+"/@"+key+" gone", from, to, "")
				}
				replace(path+"/@"+key+" in the wrong case", from+1, from+1+len(key), wrongCase(key))
			}
		}
		if isEnd || isEmpty {
			from := starts[len(starts)-1]
			if d.required(path, true) {
				replace(path+" gone", from, at[1], "")
			}
			wrong := strings.TrimSuffix(qualified, name) + wrongCase(name)
			rename := regexp.MustCompile(`(</?)` + qualified + `\b`)
			replace(path+" in the wrong case", from, at[1], rename.ReplaceAllString(body[from:at[1]], "${1}"+wrong))
			path, starts = strings.TrimSuffix(path, "/"+name), starts[:len(starts)-1]
		}
	}
	return found
}
