#pragma once

#include "core/base/task.h"

#include <QImage>

namespace chirpscope {

/// An opaque image as the bytes of a PNG file, with its resolution.
///
/// Qt's writer tries five filters on each row, on one thread. A spectrogram has few colours, so it
/// comes out smaller with no filter, and its strips can be compressed side by side.
QByteArray pngBytes(const QImage& image, const Task& task);

} // namespace chirpscope
