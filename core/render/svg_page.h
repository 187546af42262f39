#pragma once

#include <QPaintDevice>
#include <QSizeF>
#include <QString>

#include <memory>
#include <optional>

class QIODevice;

namespace chirpscope {

/// Writes what is painted on it as SVG, with text as text and pictures embedded. Brushes are plain
/// colours. Qt's own SVG module is not among the sources that the Windows build can be made from.
class SvgPage final : public QPaintDevice {
public:
    /// `size` is in the units that are painted in. Without `millimetres`, a unit is a point.
    SvgPage(QIODevice& file, QSize size, std::optional<QSizeF> millimetres, const QString& title);
    SvgPage(const SvgPage&) = delete;
    SvgPage& operator=(const SvgPage&) = delete;
    ~SvgPage() override;

    QPaintEngine* paintEngine() const override;

private:
    int metric(PaintDeviceMetric which) const override;

    QSize size_;
    std::unique_ptr<QPaintEngine> engine_;
};

} // namespace chirpscope
