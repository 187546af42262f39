#include "ui/frame/storage/scope_chooser.h"

#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>

namespace chirpscope::ui {

QWidget* makeScopeChooser(MainWindow& window, ExportScope& scope) {
    const ProjectModel& project = window.project();
    const EventsModel& table = window.table().events();
    const auto countOf = [&window](const ExportScope& some) {
        return eventCount(projectInScope(window, some));
    };
    const std::size_t everything = countOf({true, false, true});
    const bool elsewhere = everything > countOf({false, false, true});
    const bool candidates = everything > countOf({true});
    scope = {.wholeProject = elsewhere,
             .withCandidates = candidates && (!table.list().thresholds().byLabel.empty() ||
                                              countOf({true, table.isFiltered()}) == 0)};
    const bool described =
        std::ranges::any_of(table.list().project().recordings, [](const ProjectRecording& one) {
            return !one.site.isEmpty() || !one.notes.isEmpty();
        });
    const bool survey = described || project.size() > 1;
    if (!survey && !candidates && !table.isFiltered()) {
        return nullptr;
    }

    auto* where = new QComboBox;
    where->setObjectName("exportWhere");
    where->addItem(project.shown().size() > 1 ? QObject::tr("This sequence")
                                              : QObject::tr("This recording"));
    where->addItem(QObject::tr("The whole project"));
    where->setCurrentIndex(elsewhere ? 1 : 0);
    auto* filtered = new QCheckBox(QObject::tr("Only those that pass the filter"));
    filtered->setObjectName("exportFiltered");
    filtered->setChecked(table.isFiltered());
    auto* unreviewed = new QCheckBox(QObject::tr("Also candidates"));
    unreviewed->setObjectName("exportCandidates");
    unreviewed->setToolTip(QObject::tr("Those that reach their thresholds."));
    unreviewed->setChecked(scope.withCandidates);
    auto* sites = new QCheckBox(QObject::tr("With sites"));
    sites->setObjectName("exportSites");
    sites->setToolTip(
        QObject::tr("Adds each recording's site and notes, and whether it has been reviewed."));
    sites->setChecked(described);
    auto* count = new QLabel;
    count->setObjectName("exportCount");
    auto* row = new QWidget;
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins({});
    layout->addWidget(where);
    layout->addWidget(filtered);
    layout->addWidget(unreviewed);
    layout->addWidget(sites);
    layout->addWidget(count, 1);
    where->setVisible(elsewhere);
    filtered->setVisible(table.isFiltered());
    sites->setVisible(survey);
    unreviewed->setVisible(candidates);

    const auto update = [=, &scope, &table] {
        // Only the events that are listed have been measured.
        const bool onlyHere =
            filtered->isChecked() && table.filterUsesMeasurements() && !table.list().listsAll();
        where->setCurrentIndex(onlyHere ? 0 : where->currentIndex());
        where->setEnabled(!onlyHere);
        where->setToolTip(
            onlyHere ? QObject::tr("A filter on measurements applies only to what the table lists.")
                     : QString());
        scope = {where->currentIndex() == 1, filtered->isChecked(), unreviewed->isChecked(),
                 sites->isChecked()};
        const std::size_t events = countOf(scope);
        count->setText(events == 1 ? QObject::tr("1 event")
                                   : QObject::tr("%L1 events").arg(events));
    };
    QObject::connect(where, &QComboBox::currentIndexChanged, row, update);
    QObject::connect(filtered, &QCheckBox::toggled, row, update);
    QObject::connect(unreviewed, &QCheckBox::toggled, row, update);
    QObject::connect(sites, &QCheckBox::toggled, row, update);
    update();
    return row;
}

} // namespace chirpscope::ui
