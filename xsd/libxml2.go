package xsd

// This is the only file that knows which binding of libxml2 is in use.

import (
	"errors"
	"sync"

	xsdvalidate "github.com/terminalstatic/go-xsd-validate"
)

// Init fails only if the host program has called it already, which does as well.
var initLibxml2 = sync.OnceFunc(func() { _ = xsdvalidate.Init() })

// compiledSchema is read-only, and lives as long as the process.
type compiledSchema struct{ handler *xsdvalidate.XsdHandler }

// libxml2Fault is one complaint in libxml2's words.
type libxml2Fault struct {
	line    int
	message string
}

func compile(text []byte) (compiledSchema, error) {
	initLibxml2()
	handler, err := xsdvalidate.NewXsdHandlerMem(text, xsdvalidate.ParsErrDefault)
	return compiledSchema{handler}, err
}

func (s compiledSchema) validate(text []byte) []libxml2Fault {
	err := s.handler.ValidateMem(text, xsdvalidate.ParsErrDefault)
	if err == nil {
		return nil
	}
	var invalid xsdvalidate.ValidationError
	if !errors.As(err, &invalid) {
		return []libxml2Fault{{1, err.Error()}}
	}
	faults := make([]libxml2Fault, len(invalid.Errors))
	for i, e := range invalid.Errors {
		faults[i] = libxml2Fault{e.Line, e.Message}
	}
	return faults
}

func wellFormed(text []byte) bool {
	initLibxml2()
	handler, err := xsdvalidate.NewXmlHandlerMem(text, xsdvalidate.ParsErrDefault)
	handler.Free()
	return err == nil
}
