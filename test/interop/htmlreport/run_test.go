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
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/testbin"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

// runSuite runs the program, and returns the folder of its reports.
func runSuite(t *testing.T, exitStatus int, args ...string) (dir string) {
	t.Helper()
	dir = t.TempDir()
	program, err := testbin.Build(testbin.Runner, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), program, append([]string{"run", "--report-dir", dir}, args...)...)
	command.Env = []string{}
	out, err := command.CombinedOutput()
	if t.Logf("%s", out); command.ProcessState.ExitCode() != exitStatus {
		t.Fatalf("want exit status %d, got %v", exitStatus, err)
	}
	return dir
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

var passwordExpiry = regexp.MustCompile(`"password_expires_at":\s*null`)

// sloppy has three unrelated faults: it forgets to revoke, it has no HEAD for tokens, and it sends "" for a time.
func sloppy(fake http.Handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		onTokens := r.URL.Path == "/v3/auth/tokens"
		if onTokens && r.Method == http.MethodHead {
			w.WriteHeader(http.StatusMethodNotAllowed)
			return
		}
		revokes := onTokens && r.Method == http.MethodDelete
		if revokes {
			r = r.Clone(r.Context())
			r.Method = http.MethodGet
		}
		reply := httptest.NewRecorder()
		fake.ServeHTTP(reply, r)
		if revokes && reply.Code == http.StatusOK {
			w.WriteHeader(http.StatusNoContent)
			return
		}
		maps.Copy(w.Header(), reply.Header())
		w.Header().Del("Content-Length")
		w.WriteHeader(reply.Code)
		_, _ = io.WriteString(w, passwordExpiry.ReplaceAllString(reply.Body.String(), `"password_expires_at":""`))
	}
}

// With SCREENSHOT set to a path, the test leaves the manual's picture there.
func TestTheFirstScreenSaysWhatToFixFirst(t *testing.T) {
	fake, err := fakeserver.New(fakeserver.WithWorld(fixtures.Conformance()))
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(sloppy(fake))
	defer server.Close()
	page := openFolder(t, runSuite(t, 1, "--url", server.URL, "--fixtures", "conformance", "--control-url", "/_control",
		"--profile", "openstack-v3", "--vendor", "Example", "--product", "Identity", "--product-version", "0.9"), chromedp.EmulateViewport(1100, 900))
	first := eval[string](page, `all(".cause").filter(e => e.getBoundingClientRect().bottom < innerHeight)[0]?.innerText ?? ""`)
	if !strings.Contains(first, "lets a stranger in") || !strings.Contains(first, "revoke") {
		t.Errorf("the first cause on the first screen is:\n%s", first)
	}
	if path := os.Getenv("SCREENSHOT"); path != "" {
		writeSmallPNG(t, path, run(page, chromedp.CaptureScreenshot()))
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
