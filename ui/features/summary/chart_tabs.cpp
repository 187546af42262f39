#include "ui/features/summary/chart_tabs.h"

#include "core/render/figure_style.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QScrollArea>
#include <QSettings>
#include <QStackedWidget>
#include <QTabBar>

namespace chirpscope::ui {

ChartTabs::ChartTabs() : tabs_(new QTabBar), pages_(new QStackedWidget), hint_(faintLabel()) {
    tabs_->setObjectName("summary_charts");
    tabs_->setAccessibleName(tr("Chart"));
    tabs_->setDrawBase(false);
    tabs_->setExpanding(false);
    tabs_->setFocusPolicy(Qt::TabFocus);
    const auto addChart = [this](Kind kind, const QString& name, const QString& title) {
        ChartView* view = views_.at(kind) = new ChartView(name, title);
        view->onClick = [this, kind, view](QPointF at) {
            const CountChart& chart = *charts_.at(kind);
            emit eventsChosen(chart.eventsAt(view->plot(), at), chart.nameAt(view->plot(), at));
        };
        auto* area = new QScrollArea;
        area->setFrameShape(QFrame::NoFrame);
        area->setWidgetResizable(true);
        area->setWidget(view);
        pages_->addWidget(area);
        tabs_->addTab(title);
    };
    addChart(ByLabel, "summary_labels", tr("By label"));
    addChart(ByHour, "summary_bars", tr("By hour"));
    addChart(ByDateAndHour, "summary_map", tr("By date and hour"));
    addChart(BySite, "summary_sites", tr("Sites compared"));
    hint_->setObjectName("summary_hint");
    hint_->setAlignment(Qt::AlignCenter);
    hint_->setWordWrap(true);
    pages_->addWidget(hint_);
    connect(tabs_, &QTabBar::currentChanged, this, &ChartTabs::showChosen);

    auto* row = new QHBoxLayout;
    row->setContentsMargins(4, 0, 8, 0);
    row->setSpacing(12);
    row->addWidget(tabs_);
    row->addStretch();
    const auto addSwitch = [&](const QString& name, const QString& title, const QString& help) {
        auto* box = new QCheckBox(title);
        box->setObjectName(name);
        box->setToolTip(help);
        box->setFocusPolicy(Qt::TabFocus);
        connect(box, &QCheckBox::toggled, this, &ChartTabs::styleChosen);
        row->addWidget(box);
        return box;
    };
    bySite_ = addSwitch("summary_by_site", tr("A panel per site"),
                        tr("Draw a panel for each site, all on equal axes"));
    asRate_ = addSwitch("summary_rates", tr("Per hour recorded"),
                        tr("Draw events per hour recorded, which allows for uneven recording"));
    italicNames_ = addSwitch("summary_italic", tr("Italic names"),
                             tr("Set scientific names, such as Myotis myotis, in italics"));
    connect(italicNames_, &QCheckBox::clicked, this,
            [](bool on) { QSettings().setValue(figure_preference::italicNames, on); });
    auto* column = packed<QVBoxLayout>(this);
    column->addLayout(row);
    column->addWidget(pages_, 1);
}

void ChartTabs::showEvent(QShowEvent* /*event*/) {
    italicNames_->setChecked(QSettings().value(figure_preference::italicNames).toBool());
}

void ChartTabs::setCharts(const Charts& charts) {
    charts_ = charts;
    if (charts[ByLabel]) {
        tabs_->setTabText(
            ByLabel,
            tr("By %1").arg(QString(charts[ByLabel]->summary().keys.front()).replace('&', "&&")));
    }
    for (std::size_t kind = 0; kind < charts.size(); ++kind) {
        views_.at(kind)->setChart(charts.at(kind));
    }
    showChosen();
}

void ChartTabs::offerSites(bool several) {
    bySite_->setEnabled(several);
    tabs_->setTabVisible(BySite, several);
}

CountStyle ChartTabs::chosenStyle() const {
    return {.asRate = asRate_->isChecked(),
            .bySite = bySite_->isEnabled() && bySite_->isChecked(),
            .italicNames = italicNames_->isChecked()};
}

void ChartTabs::showChosen() {
    const auto& chart = charts_.at(tabs_->currentIndex());
    bySite_->setHidden(tabs_->currentIndex() == BySite);
    asRate_->setHidden(tabs_->currentIndex() == BySite);
    if (!chart || !chart->isEmpty()) {
        pages_->setCurrentIndex(tabs_->currentIndex());
        return;
    }
    hint_->setText(charts_[ByLabel]->isEmpty()
                       ? tr("There are no events to count yet. Draw some, find some, or import a "
                            "table.")
                       : tr("This chart needs the time at which each recording began. Chirpscope "
                            "reads it from the file, or from a name such as "
                            "20240601_053000.wav. To type it, choose Site, Start and Notes in the "
                            "recording's menu."));
    pages_->setCurrentWidget(hint_);
}

} // namespace chirpscope::ui
