//go:build interop

package htmlreport

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/sloppy"
)

// runSuite runs the program, and returns the folder of its reports.
func runSuite(t *testing.T, exitStatus int, args ...string) (dir string) {
	t.Helper()
	shell := runtest.NewShell(t)
	shell.Run(append([]string{"run", "--report-dir", "."}, args...)...).Exits(exitStatus)
	return shell.Dir
}

func TestThePageOfAFullRunIsSmallAndHoldsAllTheEvidence(t *testing.T) {
	dir := runSuite(t, 0)
	info, err := os.Stat(filepath.Join(dir, "report.html"))
	if err != nil {
		t.Fatal(err)
	}
	if t.Logf("report.html has %d bytes", info.Size()); info.Size() > 3_000_000 {
		t.Error("report.html is over 3 MB")
	}
	report, err := reports.Read(filepath.Join(dir, "report.json"))
	if err != nil {
		t.Fatal(err)
	}
	page := openFolder(t, dir)
	// What makes a page slow to open is the number of its elements.
	if n := eval[int](page, `document.querySelectorAll("*").length`); n > 25*len(report.Results) {
		t.Errorf("%d elements for %d requirements", n, len(report.Results))
	}
	if n := eval[int](page, `performance.getEntriesByType("resource").length`); n > 0 {
		t.Errorf("the page loaded %d things", n)
	}
	// Bodies are indented on the page, so white space is left out on both sides.
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), "") }
	for _, result := range report.Results {
		shown := squeeze(eval[string](page, fmt.Sprintf(`{
			const result = document.getElementById(%q);
			buildNow(result);
			all(".case", result).forEach(buildNow);
			result.remove();
			result.textContent }`, result.ID)))
		for _, text := range evidenceOf(result) {
			if !strings.Contains(shown, squeeze(plaintext.Block(text))) {
				t.Fatalf("%s does not show %q", result.ID, text)
			}
		}
	}
}

func evidenceOf(result reports.Result) (texts []string) {
	add := func(m reports.Message) {
		texts = append(texts, m.Body)
		for _, header := range m.Headers {
			texts = append(texts, header.Name+":"+header.Value)
		}
	}
	for _, c := range result.Cases {
		texts = append(texts, c.Name, c.Reason)
		for _, x := range c.Exchanges {
			texts = append(texts, x.Note, x.Request.Method+x.Request.URL, x.Error)
			if add(x.Request.Message); x.Response != nil {
				add(x.Response.Message)
			}
		}
	}
	return texts
}

// With SCREENSHOT set to a path, the test leaves the manual's picture there.
func TestTheFirstScreenSaysWhatToFixFirst(t *testing.T) {
	for _, server := range []struct {
		name    string
		handler http.Handler
		first   string
	}{
		{"Simulator", sloppy.Simulator(), "A wrong password is refused"},
		{"Names Only", sloppy.NamesOnly(), "A disabled user is refused"},
		{"Careless", sloppy.Careless(), "breaks clients"},
	} {
		listening := httptest.NewServer(server.handler)
		t.Cleanup(listening.Close)
		dir := runSuite(t, 1, "--url", listening.URL, "--fixtures", "conformance", "--vendor", "Example", "--product", server.name)
		page := openFolder(t, dir, chromedp.EmulateViewport(1100, 900))
		page.keep(server.name+".png", chromedp.CaptureScreenshot())
		first := eval[string](page, `all(".cause").filter(e => e.getBoundingClientRect().bottom < innerHeight)[0]?.innerText ?? ""`)
		if !strings.Contains(first, server.first) {
			t.Errorf("%s: the first cause on the first screen is:\n%s", server.name, first)
		}
		if path := os.Getenv("SCREENSHOT"); path != "" && server.name == "Simulator" {
			writeSmallPNG(t, path, run(page, chromedp.CaptureScreenshot()))
		}
	}
}

// writeSmallPNG keeps a picture's commonest colours, which is all that text needs.
func writeSmallPNG(t *testing.T, path string, picture []byte) {
	t.Helper()
	full, err := png.Decode(bytes.NewReader(picture))
	if err != nil {
		t.Fatal(err)
	}
	pixels := map[color.Color]int{}
	for y := range full.Bounds().Dy() {
		for x := range full.Bounds().Dx() {
			pixels[full.At(x, y)]++
		}
	}
	palette := slices.SortedFunc(maps.Keys(pixels), func(a, b color.Color) int { return cmp.Compare(pixels[b], pixels[a]) })
	small := image.NewPaletted(full.Bounds(), palette[:min(len(palette), 256)])
	draw.Draw(small, small.Bounds(), full, image.Point{}, draw.Src)
	var encoded bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&encoded, small); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, encoded.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
}
