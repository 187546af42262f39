#include "ui/features/survey/recording_dialog.h"

#include "core/audio/clock_time.h"
#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/document/recording_columns.h"
#include "ui/features/survey/clock_choice.h"
#include "ui/features/survey/file_list_model.h"
#include "ui/frame/plot/label_editor.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/main_window.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QDoubleSpinBox>
#include <QFileInfo>
#include <QFormLayout>
#include <QPushButton>
#include <QRegularExpression>
#include <QTreeWidget>

namespace chirpscope::ui {
namespace {

QTreeWidget* makeFacts(const Recording& recording, const RecordingInfo& info) {
    QList<MetadataField> facts{
        {QDialog::tr("File"), info.path},
        {QDialog::tr("Format"), info.format},
        {QDialog::tr("True sample rate"), qs(frequencyText(info.sampleRate, 7))},
        {QDialog::tr("Channels"), QString::number(info.channels)},
        {QDialog::tr("True duration"),
         qs(clockText(info.duration(), 3)) + (info.duration() < 60 ? " s" : "")},
        {QDialog::tr("Start"),
         info.startTime.isEmpty() ? QDialog::tr("not known") : info.startTime}};
    if (info.uncorrectedStart) {
        facts.push_back({QDialog::tr("Start by the recorder"), info.uncorrectedStart->isEmpty()
                                                                   ? QDialog::tr("not known")
                                                                   : *info.uncorrectedStart});
    }
    for (const QString& warning : recording.warnings()) {
        facts.push_back({QDialog::tr("Warning"), warning});
    }
    auto* tree = new QTreeWidget;
    tree->setColumnCount(2);
    tree->setHeaderHidden(true);
    tree->setRootIsDecorated(false);
    tree->setAlternatingRowColors(true);
    for (const auto& [key, value] : facts + info.metadata) {
        auto* item = new QTreeWidgetItem(tree, {key.left(40), value.left(2000).simplified()});
        item->setForeground(0, tree->palette().placeholderText());
        item->setToolTip(1, plainToolTip(value.left(2000)));
    }
    tree->resizeColumnToContents(0);
    return tree;
}

/// A start time as people type it, with or without its seconds.
std::optional<ClockTime> typedStartTime(const QString& text) {
    static const QRegularExpression minutesOnly(R"(^(\S+[ T]\d\d:\d\d)(?![:\d]))");
    return ClockTime::parse(text.simplified().replace(minutesOnly, "\\1:00"));
}

/// Adds a field for the start time of recording `index`. `ok` is enabled only while it holds one.
QLineEdit* addStartField(QFormLayout& form, const Document& document, std::size_t index,
                         QPushButton& ok) {
    auto* field =
        new QLineEdit(QString(document.project().recordings[index].startTime).replace('T', ' '));
    field->setObjectName("typedStart");
    const QString known = document.clockTimeOf(index, 0).left(19).replace('T', ' ');
    field->setPlaceholderText(known.isEmpty() || !field->text().isEmpty() ? QDialog::tr("Not known")
                                                                          : known);
    form.addRow(QDialog::tr("S&tart"), field);
    QLabel* note = faintLabel(QDialog::tr("In the site's time, such as 2024-05-03 21:00:00"));
    form.addRow(QString(), note);
    QObject::connect(field, &QLineEdit::textChanged, &ok, [&ok, note](const QString& text) {
        ok.setEnabled(text.trimmed().isEmpty() || typedStartTime(text));
        setWarningColour(*note, !ok.isEnabled());
    });
    return field;
}

} // namespace

void showRecordingDetails(MainWindow& window, const FileListModel& files) {
    ProjectModel& project = window.project();
    const Recording recording = *window.workspace().recording();
    const RecordingInfo& info =
        recording.partAt(window.workspace().view.region().time.centre()).info;
    const std::optional<double> before = project.at(project.shown().front()).timeExpansion;

    QDialog dialog(&window);
    dialog.setWindowTitle(QDialog::tr("Recording Details"));
    auto* own = new QCheckBox(QDialog::tr("Set the time expansion to"));
    own->setObjectName("ownExpansion");
    own->setChecked(before.has_value());
    auto* factor = new QDoubleSpinBox;
    factor->setLocale(QLocale::c());
    factor->setDecimals(3);
    factor->setRange(timeExpansionLimits.low, timeExpansionLimits.high);
    factor->setValue(info.timeExpansion);
    factor->setPrefix("× ");
    factor->setEnabled(own->isChecked());
    QObject::connect(own, &QCheckBox::toggled, factor, &QWidget::setEnabled);
    auto* everywhere = new QCheckBox(QDialog::tr("In every recording of the project"));
    everywhere->setEnabled(project.size() > project.shown().size());
    auto* row = new QHBoxLayout;
    row->addWidget(own);
    row->addWidget(factor);
    row->addStretch();
    row->addWidget(everywhere);
    QLabel* note = faintLabel(
        QDialog::tr("How many times slower than life the file plays. Unticked, the recorder's own "
                    "factor is used. Boxes and tracks stay on their sounds."));
    note->setWordWrap(true);
    auto* column = new QVBoxLayout(&dialog);
    column->addWidget(makeFacts(recording, info));
    auto* clock = new ClockChoice;
    column->addWidget(clock);
    column->addLayout(row);
    column->addWidget(note);
    column->addWidget(okAndCancel(dialog));
    dialog.resize(680, 480);
    if (dialog.exec() != QDialog::Accepted) {
        return;
    }

    try {
        if (clock->apply()) {
            emit project.listChanged(); // the list shows start times
            project.show(project.shown());
        }
    } catch (const SettingError& error) {
        emit window.workspace().noticed({.text = error.what()});
    }
    const auto after = own->isChecked() ? std::optional(factor->value()) : std::nullopt;
    ProjectModel::Indices indices = project.shown();
    if (everywhere->isChecked()) {
        indices.clear();
        for (std::size_t index = 0; index < project.size(); ++index) {
            if (files.listed(index) == nullptr || files.listed(index)->error.isEmpty()) {
                indices.push_back(index);
            }
        }
    }
    if (after != before || everywhere->isChecked()) {
        project.setTimeExpansion(indices, after);
    }
}

void editSiteAndNotes(MainWindow& window, const std::vector<std::size_t>& indices) {
    if (indices.empty()) {
        return;
    }
    ProjectModel& project = window.project();
    QDialog dialog(&window);
    dialog.setWindowTitle(indices.size() == 1
                              ? QFileInfo(project.at(indices.front()).path).fileName()
                              : QDialog::tr("%1 Recordings").arg(indices.size()));
    auto* form = new QFormLayout(&dialog);
    const auto addField = [&](const QString& title, RecordingColumn column, const QString& hint) {
        const Document& document = window.workspace().document;
        const auto cellAt = [&](std::size_t index) {
            return cellOf(document.project(), document.sites(), index, column);
        };
        const QString first = cellAt(indices.front());
        const bool alike =
            std::ranges::all_of(indices, [&](std::size_t index) { return cellAt(index) == first; });
        auto* field = new QLineEdit(alike ? first : QString());
        field->setPlaceholderText(alike ? hint : QDialog::tr("They differ, and stay as they are"));
        QStringList used;
        for (std::size_t index = 0; index < project.size(); ++index) {
            used << cellAt(index);
        }
        offerCompletions(*field, used);
        form->addRow(title, field);
        return std::pair(field, field->text());
    };
    const auto site = addField(QDialog::tr("&Site"), RecordingColumn::Site,
                               QDialog::tr("The name of the folder"));
    QDialogButtonBox* buttons = okAndCancel(dialog);
    const QLineEdit* start =
        indices.size() > 1 ? nullptr
                           : addStartField(*form, window.workspace().document, indices.front(),
                                           *buttons->button(QDialogButtonBox::Ok));
    const auto notes = addField(QDialog::tr("&Notes"), RecordingColumn::Notes, {});
    QObject::connect(&project, &ProjectModel::listChanged, &dialog, &QDialog::reject);
    form->addRow(buttons);
    site.first->selectAll();
    dialog.resize(460, 1);
    if (dialog.exec() != QDialog::Accepted) {
        return;
    }
    project.edit(indices, QDialog::tr("site, start and notes"), [&](ProjectRecording& recording) {
        if (site.first->text() != site.second) {
            recording.site = site.first->text().trimmed();
        }
        if (start != nullptr) {
            const std::optional<ClockTime> time = typedStartTime(start->text());
            recording.startTime = time ? time->text() : QString();
        }
        if (notes.first->text() != notes.second) {
            recording.notes = notes.first->text().trimmed();
        }
    });
}

} // namespace chirpscope::ui
