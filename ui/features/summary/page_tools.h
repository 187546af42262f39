#pragma once

#include "ui/frame/style/widgets.h"
#include "ui/frame/window/export_dialog.h"
#include "ui/model/workspace.h"

class QComboBox;

// What the pages of this folder share.
namespace chirpscope::ui {

/// A list of choices, each with its value as the item's data.
QComboBox* choiceBox(const QString& name, const QString& accessibleName);
/// Offers `values`, after `all` if that is given, and keeps the choice if it can. It is silent.
void offer(QComboBox& box, const QStringList& values, const QString& all = {});
/// Empty for `all`.
std::optional<QString> chosenIn(const QComboBox& box);

/// A colour for each of `names`: its own if it is in the list of `labels`.
QHash<QString, QColor> coloursOfLabels(const QStringList& names, const LabelList& labels);

/// A value of a key as tables and charts show it.
QString keyText(const QString& value);

/// The line under a page, which says what its picture leaves out.
class Remarks : public ElidedLabel {
public:
    Remarks();

    /// `usual` follows the warnings.
    void say(const QStringList& warnings, const QString& usual);
};

} // namespace chirpscope::ui
