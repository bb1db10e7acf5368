//go:build interop

package promises

import (
	"fmt"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

const module = "github.com/keystone-conformance/keystone-conformance/"

// The list is text, like Go's own api/go1.txt. apidiff would need the released source, or its binary export data.
func TestExportedAPI(t *testing.T) {
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: "../../.."}, "./...")
	must(t, err)
	if packages.PrintErrors(loaded) > 0 {
		t.Fatal("the module does not compile")
	}
	var today []string
	for _, each := range loaded {
		if each.Name == "main" || strings.Contains(each.PkgPath, "/internal/") {
			continue
		}
		scope := each.Types.Scope()
		for _, name := range scope.Names() {
			if object := scope.Lookup(name); object.Exported() {
				for _, fact := range factsOf(object) {
					today = append(today, strings.TrimPrefix(each.PkgPath, module)+"."+name+fact)
				}
			}
		}
	}
	expectAllKept(t, "testdata/api.txt", today)
}

// factsOf lists what a program can rely on, so that a compatible change only adds to the list.
func factsOf(object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{" const " + spell(object.Type()) + " = " + object.Val().ExactString()}
	case *types.Var:
		return []string{" var " + spell(object.Type())}
	case *types.TypeName:
		return factsOfType(object.Type())
	default:
		return []string{" " + spell(object.Type())}
	}
}

func factsOfType(t types.Type) (facts []string) {
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		facts = append(facts, " type struct")
		// A struct that holds a lock is never copied, so nobody compares two.
		isLock := func(field *types.Var) bool { return spell(field.Type()) == "sync.Mutex" }
		if types.Comparable(t) && !slices.ContainsFunc(slices.Collect(underlying.Fields()), isLock) {
			facts = append(facts, " is comparable")
		}
		for field := range underlying.Fields() {
			if field.Exported() {
				facts = append(facts, "."+field.Name()+" field "+spell(field.Type()))
			}
		}
	case *types.Interface: // one fact, since a new method would break whoever implements it
		var methods []string
		for method := range underlying.Methods() {
			methods = append(methods, method.Name()+" "+spell(method.Type()))
		}
		return []string{" type interface{" + strings.Join(methods, "; ") + "}"}
	default:
		facts = append(facts, " type "+spell(underlying))
	}
	for receiver, set := range map[string]types.Type{"value": t, "pointer": types.NewPointer(t)} {
		for method := range types.NewMethodSet(set).Methods() {
			if own := method.Obj(); own.Exported() && strings.HasPrefix(own.Pkg().Path(), module) {
				facts = append(facts, fmt.Sprintf(".%s %s method %s", own.Name(), receiver, spell(own.Type())))
			}
		}
	}
	return facts
}

// unnameable matches the types that no outside program can name. They are free to change.
var unnameable = regexp.MustCompile(regexp.QuoteMeta(module) + `([\w/]*internal/[\w/]+\.\w+|[\w/]+\.[a-z]\w*)`)

// spell writes a type, and a function without the names of its parameters.
func spell(t types.Type) string {
	signature, isFunction := t.(*types.Signature)
	if !isFunction {
		return strings.ReplaceAll(unnameable.ReplaceAllString(types.TypeString(t, nil), "<internal>"), module, "")
	}
	list := func(tuple *types.Tuple) (spelt []string) {
		for each := range tuple.Variables() {
			spelt = append(spelt, spell(each.Type()))
		}
		return spelt
	}
	parameters := list(signature.Params())
	if last := len(parameters) - 1; signature.Variadic() {
		parameters = slices.Replace(parameters, last, last+1, "..."+strings.TrimPrefix(parameters[last], "[]"))
	}
	return strings.TrimSpace("func(" + strings.Join(parameters, ", ") + ") " + strings.Join(list(signature.Results()), ", "))
}
