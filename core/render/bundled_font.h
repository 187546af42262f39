#pragma once

namespace chirpscope {

/// Makes the font that the Windows and the Linux archives carry the application's, so that they
/// need none of the system's and draw the same figures. Does nothing where there is no such font.
void useBundledFont();

} // namespace chirpscope
