#pragma once

#include "core/base/region.h"

#include <QObject>

namespace chirpscope::ui {

/// A region that is looked at, always within the recording and never vanishingly small.
class RegionModel : public QObject {
    Q_OBJECT

public:
    const Region& region() const { return region_; }
    const Region& bounds() const { return bounds_; }

    /// Says nothing until the next set().
    void setBounds(const Region& bounds);
    void set(const Region& region);
    /// What set() makes of it.
    Region fitted(const Region& region) const;

    /// Multiplies the size by `factor`, keeping `anchor` in its place on the screen.
    void zoomTime(double factor, double anchor);
    void zoomFrequency(double factor, double anchor, bool logarithmic);
    /// By shares of the size shown; later and higher are positive.
    void pan(double timeShare, double frequencyShare, bool logarithmic);

signals:
    void changed();

private:
    Region smallest() const;

    Region bounds_{{0, 1}, {0, 1}};
    Region region_ = bounds_;
};

} // namespace chirpscope::ui
