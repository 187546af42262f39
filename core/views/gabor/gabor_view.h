#pragma once

#include "core/views/view_method.h"

// The local picture:
//
// 1. The band is cut out and decimated. The plain window is the one that looks round when the
//    focus is drawn as a square. It and 86 others, up to four times as long and thin, in all
//    directions, make a bank.
// 2. Each place takes the window under which the mean log power around it is least. A call has the
//    same energy under every window, so this is the one that spreads it least and draws least past
//    its ends.
// 3. Power under about half the usual level nearby does not count, and a window must beat the
//    plain one by about 1 dB, so noise and echoes of any loudness keep the plain one.
// 4. A pulse train is sharpened by long and by short windows alike, so all of it is given one kind.
// 5. Between places, the magnitudes under their windows are blended.
//
// The segments:
//
// 1. The band's steady noise is estimated at each frequency.
// 2. Each moment is scored under windows an octave apart, each at its best rate.
// 3. Dynamic programming picks a path through those windows. Runs of like windows become segments.
// 4. Segments of 4.5 σ or longer are refined with NLopt's BOBYQA. The rate and log σ are
//    interpolated between segments.
// 5. If one short window has a 5% higher norm than all that, as on a train of clicks, it is used
//    instead.
//
// The segments depart from the paper in these ways:
//
// - The paper chooses segments by hand. Here they are automatic, because calls turn many times a
//   second. A call stays whole if one window reaches 97% of the highest norm possible.
// - The paper uses the plain lp norm, under which rumble, hum and the loudest harmonic would choose
//   the window. Here loud steady noise is turned down. The path also levels loud frequencies,
//   ignores what is under the noise, and pays for changing, smearing and extreme windows. The
//   picture itself is never weighted.
// - In the paper a window applies at its segment's middle. Here it applies at the middle of its
//   sound, or throughout if it suits the whole segment, so that a long whistle keeps its window up
//   to a turn.
// - The paper has one lattice for all local windows. Here the lattice follows the window, because
//   no fixed lattice is stable when σ varies tenfold.
// - The paper leaves the inverse open. Here it is found by conjugate gradients on the frame
//   operator, for every mode and lattice.
// - The paper takes the amplitude from a line's peak, which a bending sweep lowers. Here it comes
//   from the line's area, averaged over at most ±3 σ where the sound is weak.
// - The hexagonal matrix that is printed as equation 4 does not have determinant 1. Here its
//   columns are (3^¼/√2, 1/(√2·3^¼)) and (0, √2/3^¼), with the step rounded to a fast FFT size.

namespace chirpscope {

/// The Gabor transform under the chirped Gaussian window that makes the picture sharpest, after
/// Lachambre et al. (2015).
ViewMethod gaborMethod();

} // namespace chirpscope
