#include "ui/features/annotate/filter_builder.h"

#include "ui/frame/panels/event_filter.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QComboBox>
#include <QGridLayout>
#include <QKeyEvent>
#include <QLineEdit>
#include <QRegularExpression>
#include <QScreen>

namespace chirpscope::ui {

QString withCondition(QString filter, const QString& heading, const QString& relation,
                      const QString& value) {
    const QString start = FilterTerms::term(heading, "=", "x").chopped(1);
    const QRegularExpression earlier("(?<!\\S)" + QRegularExpression::escape(start) +
                                     R"re((?:"((?:[^"]|"")*)"|([^\s"]+)))re");
    if (const auto match = earlier.match(filter); relation == "=" && match.hasMatch()) {
        QStringList values =
            (match.captured(1).replace("\"\"", "\"") + match.captured(2)).split('|') << value;
        values.removeDuplicates();
        return filter.replace(match.capturedStart(), match.capturedLength(),
                              FilterTerms::term(heading, "=", values.join('|')));
    }
    return (filter.trimmed() + ' ' + FilterTerms::term(heading, relation, value)).trimmed();
}

FilterBuilder::FilterBuilder(const EventsModel& model, QWidget* parent)
    : QFrame(parent, Qt::Popup), model_(model), column_(new QComboBox), relation_(new QComboBox),
      value_(new QComboBox), note_(faintLabel()) {
    setFrameStyle(QFrame::StyledPanel);
    setAttribute(Qt::WA_NoMouseReplay); // so that its button closes it too
    column_->setObjectName("filterColumn");
    column_->setAccessibleName(tr("Column"));
    column_->setMaxVisibleItems(24);
    relation_->setObjectName("filterRelation");
    relation_->setAccessibleName(tr("Relation"));
    relation_->addItem(tr("is"), "=");
    relation_->addItem(tr("is not"), "!=");
    relation_->addItem(tr("is at least"), ">=");
    relation_->addItem(tr("is at most"), "<=");
    value_->setObjectName("filterValue");
    value_->setAccessibleName(tr("Value"));
    value_->setEditable(true);
    value_->setInsertPolicy(QComboBox::NoInsert);
    for (QComboBox* box : {column_, value_}) {
        box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        box->setMinimumContentsLength(16);
    }
    auto* add = new QPushButton(tr("Add"));
    add->setObjectName("addCondition");
    auto* grid = new QGridLayout(this);
    grid->addWidget(new QLabel(tr("Show only the events whose")), 0, 0, 1, -1);
    for (int place = 0;
         QWidget * part : std::initializer_list<QWidget*>{column_, relation_, value_, add}) {
        grid->addWidget(part, 1, place++);
    }
    grid->addWidget(note_, 2, 0, 1, -1);
    connect(column_, &QComboBox::activated, this, &FilterBuilder::offerValues);
    connect(add, &QPushButton::clicked, this, &FilterBuilder::finish);
    connect(value_->lineEdit(), &QLineEdit::returnPressed, this, &FilterBuilder::finish);
}

void FilterBuilder::popUp(const QWidget& anchor) {
    const QString chosen = column_->currentText();
    column_->clear();
    const auto offer = [this](int column) { column_->addItem(model_.title(column), column); };
    offer(EventsModel::Label);
    for (int column = EventsModel::OwnColumnCount; column < model_.firstMeasurementColumn();
         ++column) {
        offer(column);
    }
    for (int column = 0; column < model_.columnCount(); ++column) {
        if (column_->findData(column) < 0) {
            offer(column);
        }
    }
    column_->setCurrentText(chosen);
    offerValues();
    adjustSize();
    const QRect room = anchor.window()->geometry() & anchor.screen()->availableGeometry();
    const QRect beside(anchor.mapToGlobal(QPoint()), anchor.size());
    move(std::max(room.left(), std::min(beside.left(), room.right() - width())),
         beside.bottom() + height() < room.bottom() ? beside.bottom() : beside.top() - height());
    show();
    value_->setFocus();
}

void FilterBuilder::offerValues() {
    constexpr qsizetype mostValues = 200;
    const int column = column_->currentData().toInt();
    QSet<QString> inUse;
    if (model_.holdsText(column)) {
        model_.list().forEach([&](int, const EventRef& ref) {
            if (inUse.size() <= mostValues) {
                inUse << model_.textAt(ref, column);
            }
        });
    }
    inUse.remove({});
    QStringList values(inUse.begin(), inUse.end());
    values.sort(Qt::CaseInsensitive);
    // A column of the user's may hold scores or other numbers.
    const bool numbers =
        !model_.holdsText(column) || (column >= EventsModel::OwnColumnCount && !values.empty() &&
                                      std::ranges::all_of(values, [](const QString& text) {
                                          return typedNumber(text).has_value();
                                      }));
    value_->clear();
    value_->addItems(values.size() > mostValues ? QStringList() : values);
    value_->lineEdit()->setPlaceholderText(numbers ? tr("a number") : QString());
    relation_->setCurrentIndex(relation_->findData(numbers ? ">=" : "="));
    note_->setText(tr("Press Filter again for each further condition. A second value for one "
                      "column allows either."));
}

void FilterBuilder::finish() {
    const int column = column_->currentData().toInt();
    QString value = value_->currentText().trimmed();
    const auto number = typedNumber(value);
    if (value.isEmpty() || (!number && !model_.holdsText(column))) {
        note_->setText(model_.holdsText(column) ? tr("Choose or type a value first.")
                                                : tr("Type a number first."));
        return;
    }
    // The title may say kHz or ms, and the filter takes hertz and seconds.
    if (!model_.holdsText(column)) {
        value = qs(roundedText(*number * model_.unitOf(column).size, 12));
    }
    hide();
    emit built(model_.heading(column), relation_->currentData().toString(), value);
}

bool FilterBuilder::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride) { // the window's keys mean nothing here
        event->accept();
        return true;
    }
    return QFrame::event(event);
}

} // namespace chirpscope::ui
