package web

import (
	"mime"
	"strconv"
	"strings"
)

// Negotiate returns the media type that the request's Accept header ranks highest. Among equals, one that is named
// beats one that a wildcard covers, and then the first offer wins, as it does when none is acceptable.
func (x *Exchange) Negotiate(offers ...string) string {
	accept := strings.Join(x.Request.Header.Values("Accept"), ",")
	best, highest := offers[0], preference{}
	for _, offer := range offers {
		p := preferenceFor(offer, accept)
		if p.quality > highest.quality || p.quality > 0 && p.quality == highest.quality && p.precision > highest.precision {
			best, highest = offer, p
		}
	}
	return best
}

// preference is what the most precise item of an Accept header says of a media type.
type preference struct {
	quality   float64
	precision int
}

func preferenceFor(offer, accept string) (p preference) {
	family, _, _ := strings.Cut(offer, "/")
	precisions := map[string]int{"*/*": 1, family + "/*": 2, offer: 3}
	for item := range strings.SplitSeq(accept, ",") {
		mediaType, parameters, _ := mime.ParseMediaType(item)
		if precisions[mediaType] <= p.precision {
			continue
		}
		p = preference{quality: 1, precision: precisions[mediaType]}
		if quality, err := strconv.ParseFloat(parameters["q"], 64); err == nil {
			p.quality = quality
		}
	}
	return p
}
