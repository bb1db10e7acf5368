package admin

import (
	"encoding/json"
	"errors"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

var mappings = &resource[identity.Mapping]{
	name: "mapping", path: federationRoot + "/mappings", chosenID: true,
	table:      func(dir *identity.Directory) table[identity.Mapping] { return &dir.Mappings },
	schema:     mappingSchema,
	changeRule: mappingSchema.check,

	mayList: auditor,
	mayRead: auditor,

	show: func(_ *call, m *identity.Mapping) document {
		if m.Stated == nil {
			return document{"id": m.ID, "rules": m.Rules}
		}
		return document{"id": m.ID, "rules": m.Stated}
	},
	build: func(_ *call, id identity.ID, _ document) (*identity.Mapping, error) {
		return &identity.Mapping{ID: id}, nil
	},
	change: func(_ *call, m *identity.Mapping, in document) error {
		take(in, "rules", &m.Stated)
		clear(in) // Keystone ignores any other key
		encoded, err := json.Marshal(m.Stated)
		if err != nil {
			return err
		}
		m.Rules = nil
		err = json.Unmarshal(encoded, &m.Rules)
		// Keystone lets a condition list values that are no strings, which no attribute has. The rest is decoded.
		if _, oddItem := errors.AsType[*json.UnmarshalTypeError](err); oddItem {
			return nil
		}
		return err
	},
}

var mappingSchema = schema{required: []string{"rules"}, fields: fields{
	"rules": listOf(schema{closed: true, required: []string{"local", "remote"}, fields: fields{
		"local": listOf(localEntry), "remote": listOf(remoteCondition).and(notEmpty),
	}}.check).and(notEmpty),
}}

var (
	mappedDomain = schema{closed: true, fields: fields{"id": anyText, "name": anyText}}.check

	localEntry = schema{closed: true, fields: fields{
		"user": schema{closed: true, fields: fields{
			"id": anyText, "name": anyText, "email": anyText, "domain": mappedDomain,
			"type": oneOf(string(fixtures.EphemeralUser), string(fixtures.LocalUser)),
		}}.check,
		"group": mappedGroup, "groups": anyText, "group_ids": anyText, "domain": mappedDomain,
		"projects": listOf(schema{closed: true, required: []string{"name", "roles"}, fields: fields{
			"name": anyText, "roles": listOf(schema{required: []string{"name"}, fields: fields{"name": anyText}}.check),
		}}.check),
	}}.check
)

func mappedGroup(value any) error {
	if asDocument(value).has("id") {
		return schema{closed: true, fields: fields{"id": anyText}}.check(value)
	}
	return schema{closed: true, required: []string{"name", "domain"}, fields: fields{"name": anyText, "domain": mappedDomain}}.check(value)
}

// remoteCondition allows one of the four lists, and "regex" only beside a list.
func remoteCondition(value any) error {
	allowed := fields{"type": anyText}
	for _, list := range []string{"any_one_of", "not_any_of", "whitelist", "blacklist"} {
		if asDocument(value).has(list) {
			allowed[list], allowed["regex"] = listOf(anyValue), boolean
			break
		}
	}
	return schema{closed: true, required: []string{"type"}, fields: allowed}.check(value)
}
