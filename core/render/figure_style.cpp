#include "core/render/figure_style.h"

#include <QFileInfo>

namespace chirpscope {

const Setting display_setting::colourMap{.key = "colour-map",
                                         .title = "Colour map",
                                         .kind = Setting::Kind::Choice,
                                         .fallback = "magma",
                                         .choices = {"magma", "viridis", "grey", "inverted-grey"},
                                         .help = "The colours that stand for levels."};
const Setting display_setting::logFrequency{.key = "log-frequency",
                                            .title = "Log frequency",
                                            .kind = Setting::Kind::Flag,
                                            .fallback = "off",
                                            .help = "Give every octave the same height."};

QRect FigureStyle::plotArea() const {
    const QRect page(QPoint(), size);
    const QRect inner = page.marginsRemoved(margins);
    return bare || inner.width() < 100 || inner.height() < 60 ? page : inner;
}

bool isFigurePath(const QString& path) {
    return QStringList{"png", "svg", "pdf"}.contains(QFileInfo(path).suffix().toLower());
}

} // namespace chirpscope
