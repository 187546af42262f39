#pragma once

#include "ui/model/document.h"
#include "ui/model/observed.h"

#include <QColor>

namespace chirpscope::ui {

/// Appends those of `labels` that are new to `list`, with a colour if they have none, and a key
/// only if no label and none of `values` has it. `giveDigits` gives the free digits to those that
/// have no key.
void addLabels(std::vector<Label>& list, const std::vector<AttributeValue>& values,
               const std::vector<Label>& labels, bool giveDigits = true);

/// A view of the document: the labels and the values of attributes that the project offers. An
/// event may also have any other.
class LabelList : public Notifier {
public:
    /// The owner emits changed(), once the events have followed the document.
    explicit LabelList(const Document& document) : document_(document) {}

    /// Valid until the next change of the document.
    const std::vector<Label>& operator*() const { return document_.project().labels; }
    const std::vector<Label>* operator->() const { return &**this; }
    const std::vector<AttributeValue>& attributeValues() const {
        return document_.project().attributeValues;
    }

    /// The colour is `otherwise` if `name` is not listed.
    QColor colourOf(const QString& name, const QColor& otherwise = {}) const;

private:
    const Document& document_;
};

} // namespace chirpscope::ui
