#pragma once

#include "ui/model/observed.h"

#include <QColor>

namespace chirpscope::ui {

struct LabelStyle {
    QString name;
    QColor colour{};
    /// One character, or empty.
    QString key{};

    bool operator==(const LabelStyle&) const = default;
};

/// The labels that the project offers. An event may also have any other.
class LabelList : public Observed<std::vector<LabelStyle>> {
public:
    /// Null if `name` is not listed.
    const LabelStyle* find(const QString& name) const;
    QColor colourOf(const QString& name, const QColor& otherwise) const;
    /// Appends those that are new. Each gets a colour and a digit if it has none and one is free.
    void add(const std::vector<LabelStyle>& labels);
};

} // namespace chirpscope::ui
