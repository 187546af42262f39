#include "ui/features/review/scatter_page.h"

#include "ui/features/review/scatter_canvas.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/export_dialog.h"
#include "ui/frame/window/main_window.h"

#include <QBoxLayout>
#include <QComboBox>

namespace chirpscope::ui {

ScatterPage::ScatterPage(MainWindow& window)
    : window_(window), model_(window.table().events()),
      canvas_(new ScatterCanvas(window.workspace(), model_)),
      up_(makeChoice("plot_up", tr("Up"), "center_freq_hz")),
      across_(makeChoice("plot_across", tr("Across"), "duration_s")) {
    auto* choices = new QHBoxLayout;
    choices->setContentsMargins(8, 6, 8, 2);
    choices->setSpacing(6);
    for (QComboBox* box : {up_, across_}) {
        choices->addWidget(faintLabel(box->accessibleName()));
        choices->addWidget(box);
        choices->addSpacing(10);
    }
    choices->addStretch();
    auto* column = packed<QVBoxLayout>(this);
    column->addLayout(choices);
    column->addWidget(canvas_, 1);
    setFocusProxy(canvas_);

    connect(&window, &MainWindow::plotRequested, this,
            [this](const QString& across, const QString& up) {
                window_.reveal(*this);
                across_->setCurrentIndex(across_->findData(across));
                up_->setCurrentIndex(up_->findData(up));
            });
    soon_.setSingleShot(true);
    connect(&soon_, &QTimer::timeout, this, &ScatterPage::replot);
    const auto request = [this] {
        if (isVisible() && !soon_.isActive()) {
            soon_.start(model_.rowCount() / 100);
        }
    };
    const auto relist = [this, request] {
        listColumns();
        request();
    };
    connect(&model_, &QAbstractItemModel::modelReset, this, relist);
    connect(&model_, &QAbstractItemModel::headerDataChanged, this, relist);
    connect(&model_, &QAbstractItemModel::dataChanged, this, request);
    connect(&model_, &EventsModel::valuesArrived, this, request);
    listColumns();
}

QComboBox* ScatterPage::makeChoice(const QString& key, const QString& title, const QString& usual) {
    auto* box = new QComboBox;
    box->setObjectName(key);
    box->setAccessibleName(title);
    box->setFixedWidth(38 * fontMetrics().horizontalAdvance('0'));
    box->setMaxVisibleItems(24);
    box->setFocusPolicy(Qt::TabFocus);
    box->addItem({}, usual);
    connect(box, &QComboBox::currentIndexChanged, this, &ScatterPage::replot);
    window_.keptChoices[key] = {[box] { return box->currentData().toString(); },
                                [box, usual](const QJsonValue& kept) {
                                    const int index = box->findData(kept.toString());
                                    box->setCurrentIndex(index >= 0 ? index : box->findData(usual));
                                }};
    return box;
}

void ScatterPage::showEvent(QShowEvent* /*event*/) {
    replot();
}

void ScatterPage::listColumns() {
    QStringList titles;
    QStringList headings;
    for (int column = EventsModel::Score; column < model_.columnCount(); ++column) {
        if (!EventsModel::isOfRecording(column)) {
            titles << model_.title(column);
            headings << model_.heading(column);
        }
    }
    if (std::exchange(listed_, titles) == titles) {
        return;
    }
    for (QComboBox* box : {up_, across_}) {
        const QSignalBlocker quiet(box);
        const qsizetype chosen = headings.indexOf(box->currentData().toString());
        box->clear();
        for (qsizetype i = 0; i < titles.size(); ++i) {
            box->addItem(titles[i], headings[i]);
        }
        box->setCurrentIndex(
            static_cast<int>(chosen >= 0 ? chosen : headings.indexOf("duration_s")));
    }
}

int ScatterPage::columnIn(const QComboBox& box) const {
    return static_cast<int>(model_.headings().indexOf(box.currentData().toString()));
}

void ScatterPage::exportFigure() {
    exportFrom(*this, window_.workspace(), tr("Export the Plot"), "plot.png", figureFormats(),
               [content = canvas_->content()](const QString& path, const Task& task) {
                   saveChart(path, ScatterChart(content), task);
               });
}

void ScatterPage::replot() {
    if (isVisible()) {
        canvas_->plot(columnIn(*across_), columnIn(*up_));
    }
}

} // namespace chirpscope::ui
