#include "core/render/svg_page.h"

#include <QBuffer>
#include <QPaintEngine>
#include <QPainter>
#include <QPainterPath>
#include <QRegularExpression>
#include <QXmlStreamWriter>

namespace chirpscope {
namespace {

constexpr int pointsPerInch = 72;
constexpr double millimetresPerPoint = 25.4 / pointsPerInch;

/// librsvg reads SVG with libxml2, which refuses to hold more than 10 MB at once. A picture is
/// therefore cut into strips of about this many pixels, which take at most 6 MB each.
constexpr int mostStripPixels = 1'000'000;
/// libxml2 lets go of a strip only if one of its reads ends outside a tag, so this much blank space
/// follows each.
constexpr qsizetype libxml2ReadBytes = 4096;

/// The font's family, and the kind of font that a computer without it is to use.
QString svgFamilies(const QFont& font) {
    static const QRegularExpression serif("(?<!sans )serif|times|georgia|cambria|garamond|palatino",
                                          QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression monospace("mono(?!type)|courier|consolas|menlo",
                                              QRegularExpression::CaseInsensitiveOption);
    QString name = font.family();
    const char* generic = name.contains(monospace) ? "monospace"
                          : name.contains(serif)   ? "serif"
                                                   : "sans-serif";
    return '\'' + name.replace('\\', "\\\\").replace('\'', "\\'") + "', " + generic;
}

QString svgNumbers(std::initializer_list<double> values) {
    QStringList texts;
    for (const double value : values) {
        texts << QString::number(value, 'g', 7);
    }
    return texts.join(' ');
}

QString svgOutline(const QPainterPath& path) {
    QString text;
    for (int index = 0; index < path.elementCount(); ++index) {
        const QPainterPath::Element step = path.elementAt(index);
        text += step.isMoveTo() ? 'M' : step.isLineTo() ? 'L' : step.isCurveTo() ? 'C' : ' ';
        text += svgNumbers({step.x, step.y});
    }
    return text;
}

class SvgEngine final : public QPaintEngine {
public:
    SvgEngine(QIODevice& file, QSizeF millimetres, QString title)
        : QPaintEngine(AllFeatures), xml_(&file), millimetres_(millimetres),
          title_(std::move(title)) {
        xml_.setAutoFormatting(true);
        xml_.setAutoFormattingIndent(0);
    }

    using QPaintEngine::drawPolygon;

    Type type() const override { return SVG; }

    bool begin(QPaintDevice* page) override {
        xml_.writeStartDocument();
        xml_.writeStartElement("svg");
        set("width", svgNumbers({millimetres_.width()}) + "mm");
        set("height", svgNumbers({millimetres_.height()}) + "mm");
        set("viewBox", svgNumbers({0, 0, 1.0 * page->width(), 1.0 * page->height()}));
        set("xmlns", "http://www.w3.org/2000/svg");
        set("xmlns:xlink", "http://www.w3.org/1999/xlink");
        xml_.writeTextElement("title", title_);
        xml_.writeTextElement("desc", "Made with Chirpscope");
        xml_.writeStartElement("g");
        return true;
    }

    bool end() override {
        xml_.writeEndDocument();
        return true;
    }

    /// Each clip is a group. All other state is written with the element that it applies to.
    void updateState(const QPaintEngineState& changed) override {
        if (changed.state().testAnyFlags(DirtyClipRegion | DirtyClipPath | DirtyClipEnabled)) {
            clipChanged_ = true;
        }
    }

    void drawPath(const QPainterPath& path) override { shape(path, painter()->brush(), ""); }

    void drawPolygon(const QPointF* points, int count, PolygonDrawMode mode) override {
        QPainterPath path;
        path.addPolygon(QList<QPointF>(points, points + count));
        path.setFillRule(mode == OddEvenMode ? Qt::OddEvenFill : Qt::WindingFill);
        const bool isOpen = mode == PolylineMode;
        shape(path, isOpen ? QBrush() : painter()->brush(), isOpen ? "" : "Z");
    }

    void drawRects(const QRectF* boxes, int count) override {
        for (int index = 0; index < count; ++index) {
            QPainterPath path;
            path.addRect(boxes[index]);
            shape(path, painter()->brush(), "Z");
        }
    }
    using QPaintEngine::drawRects;

    void drawPixmap(const QRectF& target, const QPixmap& pixmap, const QRectF& part) override {
        drawImage(target, pixmap.toImage(), part, {});
    }

    void drawImage(const QRectF& target, const QImage& image, const QRectF& part,
                   Qt::ImageConversionFlags /*flags*/) override {
        const QImage whole = image.copy(part.toAlignedRect());
        const int rows = std::max(1, mostStripPixels / std::max(1, whole.width()));
        // Each strip reaches under the next, or a viewer would show a pale line between them.
        const int overlap = whole.hasAlphaChannel() ? 0 : rows / 8;
        const double rowHeight = target.height() / whole.height();
        for (int first = 0; first < whole.height(); first += rows) {
            const int count = std::min(rows + overlap, whole.height() - first);
            embed({target.x(), target.y() + first * rowHeight, target.width(), count * rowHeight},
                  whole.copy(0, first, whole.width(), count));
        }
    }

    void drawTextItem(const QPointF& foot, const QTextItem& item) override {
        const QFont font = item.font();
        open("text");
        set("x", svgNumbers({foot.x()}));
        set("y", svgNumbers({foot.y()}));
        colour("fill", painter()->pen().color());
        set("font-family", svgFamilies(font));
        set("font-size", svgNumbers({font.pixelSize() > 0 ? font.pixelSize() : font.pointSizeF()}));
        set("font-weight", QString::number(font.weight()));
        if (font.italic()) {
            set("font-style", "italic");
        }
        set("xml:space", "preserve");
        xml_.writeCharacters(item.text());
        xml_.writeEndElement();
    }

private:
    void set(const QString& name, const QString& value) { xml_.writeAttribute(name, value); }

    void embed(const QRectF& target, const QImage& image) {
        QBuffer png;
        image.save(&png, "PNG");
        open("image");
        set("x", svgNumbers({target.x()}));
        set("y", svgNumbers({target.y()}));
        set("width", svgNumbers({target.width()}));
        set("height", svgNumbers({target.height()}));
        set("preserveAspectRatio", "none");
        set("xlink:href", "data:image/png;base64," + png.data().toBase64());
        xml_.writeEndElement();
        if (png.size() > libxml2ReadBytes) {
            xml_.writeCharacters(QString(libxml2ReadBytes, ' ') + '\n');
        }
    }

    void colour(const QString& role, const QColor& value) {
        set(role, value.name());
        if (const double opacity = value.alphaF() * painter()->opacity(); opacity < 1) {
            set(role + "-opacity", svgNumbers({opacity}));
        }
    }

    void open(const QString& element) {
        const QTransform to = painter()->combinedTransform();
        if (std::exchange(clipChanged_, false)) {
            xml_.writeEndElement();
            const QString name = "clip" + QString::number(++clips_);
            if (painter()->hasClipping()) {
                xml_.writeStartElement("clipPath");
                set("id", name);
                xml_.writeEmptyElement("path");
                set("d", svgOutline(to.map(painter()->clipPath())));
                xml_.writeEndElement();
            }
            xml_.writeStartElement("g");
            if (painter()->hasClipping()) {
                set("clip-path", "url(#" + name + ')');
            }
        }
        xml_.writeStartElement(element);
        if (!to.isIdentity()) {
            set("transform",
                "matrix(" + svgNumbers({to.m11(), to.m12(), to.m21(), to.m22(), to.dx(), to.dy()}) +
                    ')');
        }
    }

    void stroke(const QPen& pen) {
        const double width = pen.widthF() > 0 ? pen.widthF() : 1;
        colour("stroke", pen.color());
        set("stroke-width", svgNumbers({width}));
        set("stroke-linecap", pen.capStyle() == Qt::RoundCap  ? "round"
                              : pen.capStyle() == Qt::FlatCap ? "butt"
                                                              : "square");
        set("stroke-linejoin", pen.joinStyle() == Qt::RoundJoin   ? "round"
                               : pen.joinStyle() == Qt::BevelJoin ? "bevel"
                                                                  : "miter");
        if (pen.style() != Qt::SolidLine) {
            QStringList lengths;
            for (const double length : pen.dashPattern()) {
                lengths << svgNumbers({length * width});
            }
            set("stroke-dasharray", lengths.join(','));
        }
        if (pen.isCosmetic()) {
            set("vector-effect", "non-scaling-stroke");
        }
    }

    void shape(const QPainterPath& path, const QBrush& brush, const char* ending) {
        open("path");
        set("d", svgOutline(path) + ending);
        if (brush.style() == Qt::NoBrush) {
            set("fill", "none");
        } else {
            colour("fill", brush.color());
            set("fill-rule", path.fillRule() == Qt::OddEvenFill ? "evenodd" : "nonzero");
        }
        if (painter()->pen().style() != Qt::NoPen) {
            stroke(painter()->pen());
        }
        xml_.writeEndElement();
    }

    QXmlStreamWriter xml_;
    QSizeF millimetres_;
    QString title_;
    bool clipChanged_ = false;
    int clips_ = 0;
};

} // namespace

SvgPage::SvgPage(QIODevice& file, QSize size, std::optional<QSizeF> millimetres,
                 const QString& title)
    : size_(size), engine_(std::make_unique<SvgEngine>(
                       file, millimetres.value_or(QSizeF(size) * millimetresPerPoint), title)) {}

SvgPage::~SvgPage() = default;

QPaintEngine* SvgPage::paintEngine() const {
    return engine_.get();
}

int SvgPage::metric(PaintDeviceMetric which) const {
    switch (which) {
    case PdmWidth:
        return size_.width();
    case PdmHeight:
        return size_.height();
    case PdmWidthMM:
        return qRound(size_.width() * millimetresPerPoint);
    case PdmHeightMM:
        return qRound(size_.height() * millimetresPerPoint);
    case PdmDevicePixelRatio:
        return 1;
    case PdmDepth:
        return 32;
    case PdmNumColors:
        return std::numeric_limits<int>::max();
    case PdmDpiX:
    case PdmDpiY:
    case PdmPhysicalDpiX:
    case PdmPhysicalDpiY:
        return pointsPerInch;
    default:
        return QPaintDevice::metric(which);
    }
}

} // namespace chirpscope
