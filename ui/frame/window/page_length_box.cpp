#include "ui/frame/window/page_length_box.h"

#include "ui/frame/panels/value_text.h"
#include "ui/frame/style/theme.h"

#include <QLineEdit>
#include <QRegularExpression>

namespace chirpscope::ui {

std::optional<double> typedDuration(const QString& text) {
    static const QRegularExpression form(R"(^\s*([\d.,:]+)\s*(ms|s|min|h)?\s*$)");
    static const QHash<QString, double> unitS{{"ms", 1e-3}, {"min", 60}, {"h", 3600}};
    const QRegularExpressionMatch match = form.match(text);
    double count = 0;
    for (const QString& part : match.captured(1).split(':')) {
        const auto number = typedNumber(part);
        if (!number) {
            return std::nullopt;
        }
        count = 60 * count + *number;
    }
    const double seconds = count * (text.contains(':') ? 1 : unitS.value(match.captured(2), 1));
    return seconds > 0 ? std::optional(seconds) : std::nullopt;
}

PageLengthBox::PageLengthBox(Workspace& workspace) : workspace_(workspace) {
    setObjectName("pageLength");
    setAccessibleName(tr("Page length"));
    setToolTip(plainToolTip(
        tr("How much time the spectrogram shows. Type any length, such as 8 s or 250 ms. "
           "Page Down moves on by one page.")));
    setEditable(true);
    setInsertPolicy(NoInsert);
    setCompleter(nullptr);
    addItems({"100 ms", "500 ms", "2 s", "5 s", "10 s", "30 s", "1 min", "5 min", tr("All")});
    setFixedWidth(11 * fontMetrics().horizontalAdvance('0'));
    connect(this, &QComboBox::textActivated, this, &PageLengthBox::enter);
    connect(lineEdit(), &QLineEdit::returnPressed, this, [this] { enter(currentText()); });
    connect(lineEdit(), &QLineEdit::editingFinished, this, &PageLengthBox::showLength);
    connect(&workspace.view, &RegionModel::changed, this, &PageLengthBox::showLength);
}

void PageLengthBox::enter(const QString& text) {
    const Region view = workspace_.view.region();
    if (text.compare(tr("All"), Qt::CaseInsensitive) == 0) {
        workspace_.view.set({workspace_.view.bounds().time, view.freq});
    } else if (const auto seconds = typedDuration(text)) {
        workspace_.view.set({{view.time.low, view.time.low + *seconds}, view.freq});
    } else {
        emit workspace_.succeeded(
            tr("“%1” is not a length of time. Try 8 s, 250 ms or 1:30.").arg(text));
    }
    showLength();
    emit entered();
}

void PageLengthBox::showLength() {
    const double seconds = workspace_.view.region().time.size();
    if (const QString text = qs(seconds < 100 ? durationText(seconds) : clockText(seconds, 0));
        text != currentText()) {
        setEditText(text);
    }
}

} // namespace chirpscope::ui
