#include "ui/frame/panels/value_list.h"

#include "core/analysis/measurements.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QKeyEvent>
#include <QPainter>
#include <QToolTip>

namespace chirpscope::ui {

/// It paints itself, so that a new reading costs no layout.
class ValueRow final : public QWidget {
public:
    ValueRow(ValueList& list, ValueTitle title, Observed<QStringList>* pinned)
        : list_(list), title_(std::move(title)), pinned_(pinned) {
        setAccessibleName(title_.title);
        setFocusPolicy(Qt::TabFocus);
        QSizePolicy policy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        policy.setHeightForWidth(true);
        setSizePolicy(policy);
        if (pinned != nullptr) {
            setCursor(Qt::PointingHandCursor);
            pinned->watch(this, [this] { update(); });
        }
    }

    const ValueReading& reading() const { return reading_; }
    void setReading(const ValueReading& reading) {
        reading_ = reading;
        setAccessibleDescription(reading.text + ' ' + title_.unit.name);
        update();
    }

    int heightForWidth(int width) const override {
        return fontMetrics()
                   .boundingRect({0, 0, titleWidth(width), 0}, Qt::TextWordWrap, title_.title)
                   .height() +
               4;
    }

protected:
    bool event(QEvent* event) override {
        switch (event->type()) {
        case QEvent::Enter:
        case QEvent::FocusIn:
            emit list_.pointedAt(title_.key);
            update();
            break;
        case QEvent::Leave:
        case QEvent::FocusOut:
            emit list_.pointedAt({});
            update();
            break;
        case QEvent::ToolTip:
            QToolTip::showText(static_cast<QHelpEvent*>(event)->globalPos(), explanation(), this,
                               rect());
            return true;
        default:
            break;
        }
        return QWidget::event(event);
    }

    void mousePressEvent(QMouseEvent* event) override {
        if (pinned_ == nullptr) {
            QToolTip::showText(event->globalPosition().toPoint(), explanation(), this, rect());
        }
        togglePin();
    }

    void keyPressEvent(QKeyEvent* event) override {
        event->key() == Qt::Key_Return ? togglePin() : QWidget::keyPressEvent(event);
    }

    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        if (underMouse() || hasFocus()) {
            painter.fillRect(rect(), withAlpha(palette().color(QPalette::Highlight), 120));
        }
        const QColor ink = palette().color(QPalette::Text);
        const QColor faint = palette().color(QPalette::PlaceholderText);
        QRect cell(0, 0, titleWidth(width()), height());
        painter.setPen(ink);
        painter.drawText(cell, Qt::AlignVCenter | Qt::TextWordWrap, title_.title);

        cell = {cell.right(), 0, valueDigits * digit(), height()};
        QFont style = font();
        style.setItalic(reading_.fragile); // for those who cannot tell the colour
        painter.setFont(style);
        painter.setPen(reading_.fragile ? amber(palette()) : ink);
        QRect written;
        painter.drawText(cell, Qt::AlignVCenter | Qt::AlignRight | Qt::TextDontClip, reading_.text,
                         &written);
        if (reading_.moved) {
            icon("warning").paint(&painter, {written.left() - markSize - 2,
                                             (height() - markSize) / 2, markSize, markSize});
        }

        QFont small = font();
        small.setPointSizeF(0.88 * small.pointSizeF());
        painter.setFont(small);
        painter.setPen(faint);
        cell = {cell.right() + digit() / 2, 0, width() - cell.right() - digit() / 2 - pinWidth(),
                height()};
        painter.drawText(cell, Qt::AlignVCenter, title_.unit.name);
        painter.setPen(reading_.fragile ? amber(palette()) : faint);
        painter.drawText(cell, Qt::AlignVCenter | Qt::AlignRight, reading_.shift);
        if (pinned_ != nullptr && (isPinned() || underMouse() || hasFocus())) {
            icon("pin").paint(&painter,
                              {width() - markSize, (height() - markSize) / 2, markSize, markSize},
                              Qt::AlignCenter, isPinned() ? QIcon::Normal : QIcon::Disabled);
        }
    }

private:
    static constexpr int valueDigits = 8;
    static constexpr int unitAndShiftDigits = 11;
    static constexpr int markSize = 12;

    int digit() const { return fontMetrics().horizontalAdvance('0'); }
    int pinWidth() const { return pinned_ != nullptr ? markSize + 2 : 0; }
    int titleWidth(int whole) const {
        return whole - (valueDigits + unitAndShiftDigits) * digit() - pinWidth();
    }
    bool isPinned() const { return (*pinned_)->contains(title_.key); }

    void togglePin() {
        if (pinned_ != nullptr) {
            QStringList keys = **pinned_;
            pinned_->set(keys.removeAll(title_.key) > 0 ? keys : keys << title_.key);
        }
    }

    QString explanation() const {
        QStringList lines{title_.help, reading_.remarks};
        if (reading_.value) {
            lines << ValueList::tr("In files: %1 = %2")
                         .arg(title_.key, qs(exactText(*reading_.value)));
        }
        if (pinned_ != nullptr) {
            lines << (isPinned()
                          ? ValueList::tr("Click to take it off the top of the card.")
                          : ValueList::tr(
                                "Click to put it at the top of the card, and first in the table."));
        }
        lines.removeAll(QString());
        return plainToolTip(lines.join("\n\n"));
    }

    ValueList& list_;
    ValueTitle title_;
    ValueReading reading_;
    Observed<QStringList>* pinned_;
};

std::vector<ValueTitle> ValueTitle::ofMeasurements(UnitChoice units, double energyShare) {
    std::vector<ValueTitle> titles;
    for (const Measurement& one : measurements()) {
        titles.push_back(
            {qs(one.key), translated(one.group),
             columnTitle(one.key, one.group, one.title, energyShare),
             columnHelp(qs(one.help), one.unit, energyShare) + useOfColumn(qs(one.key)),
             units.unitOf(qs(one.key), one.unit)});
    }
    return titles;
}

ValueList::ValueList(Observed<QStringList>* pinned) : pinned_(pinned) {
    packed<QVBoxLayout>(this);
}

void ValueList::setTitles(const std::vector<ValueTitle>& titles) {
    keys_.clear();
    rows_.clear();
    qDeleteAll(findChildren<QWidget*>(Qt::FindDirectChildrenOnly));
    QString group;
    for (const ValueTitle& title : titles) {
        if (pinned_ != nullptr && std::exchange(group, title.group) != title.group) {
            QLabel* heading = faintLabel(group);
            heading->setFont(bold(font()));
            heading->setContentsMargins(0, 6, 0, 1);
            layout()->addWidget(heading);
        }
        keys_ << title.key;
        layout()->addWidget(rows_[title.key] = new ValueRow(*this, title, pinned_));
    }
}

void ValueList::setReading(const QString& key, const ValueReading& reading) {
    if (ValueRow* row = rows_.value(key)) {
        row->setReading(reading);
    }
}

QWidget* ValueList::rowOf(const QString& key) const {
    return rows_.value(key);
}

ValueReading ValueList::reading(const QString& key) const {
    return rows_.contains(key) ? rows_[key]->reading() : ValueReading();
}

} // namespace chirpscope::ui
