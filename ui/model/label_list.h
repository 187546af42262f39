#pragma once

#include "core/document/labels.h"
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

/// Labels as files hold them. One that has no colour there has an invalid one here.
std::vector<LabelStyle> stylesOf(const std::vector<Label>& labels);

/// The labels that the project offers. An event may also have any other.
class LabelList : public Observed<std::vector<LabelStyle>> {
public:
    /// Null if `name` is not listed.
    const LabelStyle* find(const QString& name) const;
    QColor colourOf(const QString& name, const QColor& otherwise) const;
    /// Appends those that are new, with a colour if they have none, and a key only if it is free.
    /// `giveDigits` gives the free digits to those that have no key.
    void add(const std::vector<LabelStyle>& labels, bool giveDigits = true);
};

} // namespace chirpscope::ui
