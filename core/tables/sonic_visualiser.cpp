#include "core/tables/sonic_visualiser.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/tables/xml_stream.h"

#include <QHash>

namespace chirpscope {
namespace {

struct LayerModel {
    double sampleRate = 0;
    bool holdsBoxes = false;
};

/// `(start + length) / divisor` as text. What is no number is passed on, to be reported with its
/// row.
QString farEdge(QStringView start, QStringView length, double divisor, int digits) {
    const auto from = parseNumber(start.toUtf8().toStdString());
    const auto size = length.isEmpty() ? 0.0 : parseNumber(length.toUtf8().toStdString());
    if (!from || !size) {
        return (from ? length : start).toString();
    }
    const double edge = (*from + *size) / divisor;
    return QString::fromStdString(digits > 0 ? roundedText(edge, digits) : exactText(edge));
}

QStringList pointCells(const XmlStream& xml, const LayerModel& model) {
    const QStringView frame = xml.attribute(u"frame");
    const QString value = xml.attribute(u"value").toString();
    return {farEdge(frame, {}, model.sampleRate, 0),
            farEdge(frame, xml.attribute(u"duration"), model.sampleRate, 0),
            model.holdsBoxes ? value : QString(),
            model.holdsBoxes ? farEdge(value, xml.attribute(u"extent"), 1, 12) : QString(),
            xml.attribute(u"label").toString(),
            model.holdsBoxes ? QString() : value};
}

} // namespace

bool looksLikeXml(QStringView text) {
    text = text.trimmed();
    return text.startsWith(u"<?xml") || text.startsWith(u"<!DOCTYPE") || text.startsWith(u"<sv>");
}

EventRows sonicVisualiserRows(QStringView text, const Task& task) {
    // The text is decoded already, so the encoding that it declares no longer holds.
    text = text.trimmed();
    XmlStream xml(text.mid(text.startsWith(u"<?xml") ? text.indexOf('>') + 1 : 0), task);
    if (!xml.nextWithin(0) || !xml.isAt(u"sv")) {
        throw Error("this is XML, but not a Sonic Visualiser layer.");
    }
    QHash<QString, LayerModel> models;
    LayerModel model;
    CellGrid grid;
    while (xml.nextWithin(1)) {
        if (xml.isAt(u"model")) {
            models.insert(
                xml.attribute(u"dataset").toString(),
                {xml.attribute(u"sampleRate").toDouble(), xml.attribute(u"subtype") == u"box"});
        } else if (xml.isAt(u"dataset")) {
            model = models.value(xml.attribute(u"id").toString());
        } else if (xml.isAt(u"point")) {
            if (!(model.sampleRate >= 1)) {
                throw Error("the layer states no sample rate, so its times are unknown.");
            }
            grid.add(xml.line(), pointCells(xml, model));
        } else if (xml.isAt(u"row")) {
            throw Error("this Sonic Visualiser layer holds a picture, not boxes or labels.");
        }
    }
    QStringList headings{"Begin", "End", "Low (Hz)", "High (Hz)", "Label", "value"};
    headings.resize(std::max<qsizetype>(5, grid.width()));
    return EventRows::under("Sonic Visualiser layer", headings, std::move(grid));
}

} // namespace chirpscope
