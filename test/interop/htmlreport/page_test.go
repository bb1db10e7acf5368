//go:build interop

package htmlreport

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/samplereport"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

const failure = "openstack-v3.validate.expired"

type css = chromedp.CSS

func failing() *reports.Report { return reports.New(samplereport.Run(), samplereport.Mixed(), nil) }

func passing() *reports.Report {
	return reports.New(samplereport.Run(), samplereport.Mixed()[:2], nil)
}

func expect(t *testing.T, what string, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s: got %q, want %q", what, got, want)
	}
}

func TestVerdictsAreOnTheFirstScreen(t *testing.T) {
	page := open(t, failing())
	expect(t, "verdicts", page.visible(".verdict", "textContent"), "nonconformant", "nonconformant", "incomplete")
	if !eval[bool](page, `[...document.querySelectorAll(".verdict")].every(e => e.getBoundingClientRect().bottom < innerHeight)`) {
		t.Error("a verdict is below the first screen")
	}
}

func TestFiltersAndSearch(t *testing.T) {
	page := open(t, failing())
	shown := func() []string { return page.visible(".result", "id") }
	choose := func(name, value string) {
		eval[bool](page, fmt.Sprintf(`field(%[1]q).value = %[2]q; field(%[1]q).dispatchEvent(new Event("input", {bubbles: true}))`, name, value))
	}
	clearFilters := func() { page.do(chromedp.Click(css("button[type=reset]"))) }

	page.do(chromedp.SendKeys(css("[name=search]"), "EXPIRES_AT required"))
	expect(t, "a search of violations", shown(), failure, "openstack-v3.validate.vary")
	choose("level", "MUST")
	expect(t, "a search and a level", shown(), failure)
	expect(t, "the count", page.visible("#shown", "textContent"), "Filtered: 1 of 7 requirements shown.")
	expect(t, "headings", page.visible(".group h3", "textContent"), "openstack-v3 / validate")

	clearFilters()
	choose("profile", "hp-v2")
	expect(t, "a profile", shown(), "hp-v2.login.lease", "hp-v2.login.key")

	page.do(chromedp.Click(css(".overview .count.warned")))
	expect(t, "a cell of the overview", shown(), "openstack-v3.validate.vary")

	clearFilters()
	if got := len(shown()); got != len(samplereport.Mixed()) {
		t.Errorf("%d requirements are shown without a filter", got)
	}
}

func TestAFindingLeadsToItsEvidence(t *testing.T) {
	page := open(t, failing())
	page.do(chromedp.SendKeys(css("[name=search]"), "hides everything"), chromedp.Click(css(".findings a")))
	expect(t, "open results", page.visible(".result[open]", "id"), failure)
	expect(t, "curl lines", page.visible(".repeat pre", "textContent"),
		"curl --include --globoff --path-as-is -X GET --url https://id.example.test/v3/auth/tokens -H 'X-Subject-Token: <token-1>' -H Accept:")
	text := eval[string](page, `document.querySelector(".result[open]").innerText`)
	for _, want := range []string{"follows the rule on expired", "Example API, section validate", "status 404", "13h passed", `"id": "9001"`} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not shown in:\n%s", want, text)
		}
	}
}

func TestALinkOpensItsRequirement(t *testing.T) {
	page := open(t, failing())
	page.navigate("about:blank")
	page.navigate(page.url + "#hp-v2.login.key")
	expect(t, "open results", page.visible(".result[open]", "id"), "hp-v2.login.key")
}

func TestThePageIsReadableWithoutScripts(t *testing.T) {
	page := open(t, failing(), chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
		_, err := chromedp.Call(ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
		return err
	}))
	expect(t, "filters", page.visible("#filters", "id"))
	if got := len(page.visible(".result", "id")); got != len(samplereport.Mixed()) {
		t.Errorf("%d requirements are shown", got)
	}
	page.do(chromedp.Click(css(".result[data-status=failed] > summary")))
	text := strings.Join(page.visible(".result[open]", "innerText"), "")
	for _, want := range []string{"specs/example/validate.go:42", "Expected: status 404", "name is required", "> GET https://", `< {"token"`} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not shown in:\n%s", want, text)
		}
	}
}

func TestWhatAServerSendsStaysText(t *testing.T) {
	page := open(t, samplereport.Poisoned())
	page.unfoldAll()
	if n := eval[int](page, `document.querySelectorAll("[src], [onerror], link, a:not([href^='#'])").length + document.scripts.length`); n != 1 {
		t.Errorf("%d elements can run or load something; want only the page's own script", n)
	}
	expect(t, "the actual value", eval[[]string](page, `[document.querySelectorAll(".finding .value")[1].textContent.slice(0, 60)]`), samplereport.Hostile[:60])
	if body := eval[string](page, `document.querySelector(".messages pre").textContent`); !strings.Contains(body, plaintext.Block(samplereport.Hostile)) {
		t.Errorf("the body is shown as %q", body)
	}
}

func TestNothingOverflowsTheScreen(t *testing.T) {
	for name, report := range map[string]*reports.Report{"passing": passing(), "failing": failing(), "hostile": samplereport.Poisoned()} {
		for _, width := range []int64{1280, 360} {
			page := open(t, report, chromedp.EmulateViewport(width, 900))
			eval[bool](page, `reveal("#`+failure+`"); scrollTo(0, 0); true`)
			page.keep(fmt.Sprintf("%s-%d.png", name, width), chromedp.FullScreenshot(100))
			page.unfoldAll()
			if excess := eval[int](page, `document.documentElement.scrollWidth - innerWidth`); excess > 0 {
				t.Errorf("the %s run is %d pixels wider than a screen of %d", name, excess, width)
			}
			if eval[bool](page, `all("table").some(t => t.scrollWidth > t.offsetWidth + 1 || t.offsetWidth > t.parentElement.offsetWidth)`) {
				t.Errorf("an overview of the %s run does not fit a screen of %d", name, width)
			}
		}
	}
}

func TestPrintingUnfoldsFailures(t *testing.T) {
	open(t, passing()).keep("passing.pdf", chromedp.PrintToPDF())
	page := open(t, failing())
	page.keep("failing.pdf", chromedp.PrintToPDF())
	eval[bool](page, `addEventListener("beforeprint", () => window.printed = all(".result[open]").map(e => e.id)); true`)
	run(page, chromedp.PrintToPDF())
	expect(t, "open on paper", eval[[]string](page, "printed"), failure, "openstack-v3.validate.vary", "openstack-v3.revoke.twice")
	expect(t, "open afterwards", page.visible(".result[open]", "id"))
}
