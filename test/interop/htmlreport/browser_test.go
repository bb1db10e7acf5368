//go:build interop

// Package htmlreport tests report.html in headless Chromium. With SCREENSHOTS set to a folder, it leaves pictures and
// PDFs of the pages there.
package htmlreport

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

var browser context.Context

func TestMain(m *testing.M) {
	// The pages are local files, so the browser gets no way to find a host.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.NoSandbox, chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"), chromedp.Flag("no-proxy-server", true))
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	defer stop()
	var closeBrowser context.CancelFunc
	browser, closeBrowser = chromedp.NewContext(allocator)
	defer closeBrowser()
	if err := chromedp.Do(browser); err != nil {
		panic(fmt.Sprintf("these tests need Chromium (apt-get install chromium): %v", err))
	}
	runtest.Main(m)
}

// tab is a report that is open in the browser.
type tab struct {
	t   *testing.T
	ctx context.Context
	url string
}

func open(t *testing.T, report *reports.Report, before ...chromedp.Action[chromedp.Void]) tab {
	t.Helper()
	dir := t.TempDir()
	if err := report.WriteDir(dir); err != nil {
		t.Fatal(err)
	}
	return openFolder(t, dir, before...)
}

// openFolder waits until the page has unpacked its evidence, if its script runs at all.
func openFolder(t *testing.T, dir string, before ...chromedp.Action[chromedp.Void]) tab {
	t.Helper()
	ctx, closeTab := chromedp.NewContext(browser)
	t.Cleanup(closeTab)
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	t.Cleanup(cancel)
	page := tab{t, ctx, "file://" + filepath.Join(dir, "report.html")}
	page.do(chromedp.EmulateViewport(1280, 900))
	page.do(before...)
	page.navigate(page.url)
	return page
}

func (p tab) navigate(url string) {
	p.t.Helper()
	p.do(chromedp.Navigate(url))
	for !eval[bool](p, `typeof started === "undefined" || !form.hidden`) {
		time.Sleep(10 * time.Millisecond)
	}
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.t.Fatal(err)
	}
}

func run[T any](p tab, action chromedp.Action[T]) T {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, action)
	if err != nil {
		p.t.Fatal(err)
	}
	return value
}

func eval[T any](p tab, expression string) T {
	p.t.Helper()
	return run(p, chromedp.Evaluate[T](expression))
}

// unfoldAll takes a round for the requirements, one for their cases and one for the exchanges.
func (p tab) unfoldAll() {
	p.t.Helper()
	eval[bool](p, `for (let round = 0; round < 3; round++) all("details").forEach(unfold); true`)
}

// visible returns a property of each matching element that a reader can see.
func (p tab) visible(selector, property string) []string {
	p.t.Helper()
	return eval[[]string](p, fmt.Sprintf(`[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.%s)`, selector, property))
}

func (p tab) keep(name string, picture chromedp.Action[[]byte]) {
	p.t.Helper()
	if dir := os.Getenv("SCREENSHOTS"); dir != "" {
		if err := os.WriteFile(filepath.Join(dir, name), run(p, picture), 0o666); err != nil {
			p.t.Fatal(err)
		}
	}
}
