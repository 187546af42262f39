#include "ui/features/detect/threshold_slider.h"

#include "core/analysis/detect/detect_settings.h"
#include "core/document/verdicts.h"
#include "ui/frame/panels/label_check_table.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QAction>
#include <QBoxLayout>
#include <QPainter>
#include <QSlider>
#include <QStyle>

#include <cmath>

namespace chirpscope::ui {

/// How many candidates have each score. A valley often shows where calls end and noise begins.
class ScoreBars final : public QWidget {
public:
    ScoreBars() { setFixedHeight(3 * fontMetrics().height()); }

    void display(const std::vector<const LabelCheck*>& labels, const LabelChecks& checks,
                 Interval range) {
        counts_.fill({});
        for (const LabelCheck* check : labels) {
            const auto rankOf = [&](double score) {
                return std::ranges::lower_bound(check->waiting, score) - check->waiting.begin();
            };
            const auto firstOver = rankOf(checks.thresholdOf(*check).value_or(-HUGE_VAL));
            for (std::ptrdiff_t first = 0, i = 0; i < bars; ++i) {
                const auto end = rankOf(
                    i + 1 == bars ? HUGE_VAL
                                  : range.low + range.size() * static_cast<double>(i + 1) / bars);
                counts_[i].all += end - first;
                counts_[i].over += end - std::clamp(firstOver, first, end);
                first = end;
            }
        }
        range_ = range;
        curve_ = labels.size() == 1 ? labels.front()->estimate : std::nullopt;
        update();
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.fillRect(rect(), palette().base());
        // In line with the middle of the slider's handle.
        const double inset = style()->pixelMetric(QStyle::PM_SliderLength) / 2.0;
        const double step = (width() - 2 * inset) / bars;
        const auto most = static_cast<double>(
            std::max<std::ptrdiff_t>(1, std::ranges::max(counts_, {}, &Bar::all).all));
        for (int i = 0; i < bars; ++i) {
            const auto paintBar = [&](std::ptrdiff_t count, const QColor& colour) {
                // Roots, so that a few calls show beside thousands of faint candidates.
                const double tall =
                    std::ceil((height() - 3) * std::sqrt(static_cast<double>(count) / most));
                painter.fillRect(QRectF(inset + i * step, height() - tall, step - 1, tall), colour);
            };
            paintBar(counts_[i].all, withAlpha(palette().color(QPalette::PlaceholderText), 110));
            paintBar(counts_[i].over, palette().color(QPalette::Link));
        }
        if (curve_) {
            QPolygonF line;
            for (int i = 0; i <= 2 * bars; ++i) {
                const double chance = curve_->chanceAt(range_.low + range_.size() * i / (2 * bars));
                line << QPointF(inset + i * step / 2, 2 + (height() - 4) * (1 - chance));
            }
            painter.setRenderHint(QPainter::Antialiasing);
            painter.setPen(QPen(amber(palette()), 1.5));
            painter.drawPolyline(line);
        }
    }

private:
    struct Bar {
        std::ptrdiff_t all = 0;
        std::ptrdiff_t over = 0;
    };
    static constexpr int bars = 35;

    std::array<Bar, bars> counts_{};
    Interval range_;
    std::optional<PrecisionCurve> curve_;
};

namespace {

/// With more rows than this, the grid cannot keep up with a drag, and follows when it ends.
constexpr int mostRowsToTrack = 50'000;

Interval sliderRange(const std::vector<const LabelCheck*>& labels) {
    Interval scores = labels.front()->scores;
    for (const LabelCheck* check : labels) {
        scores = {std::min(scores.low, check->scores.low),
                  std::max(scores.high, check->scores.high)};
    }
    if (scaleOfScores(scores) == ScoreScale::Logit) {
        return {0, 1};
    }
    if (isImported(labels.front()->source)) {
        constexpr Interval widest{-1e6, 1e6};
        return {std::floor(widest.clamp(scores.low)), std::floor(widest.clamp(scores.high)) + 1};
    }
    return {infoOf(Detector::Energy).scores.low,
            std::clamp(10 * std::ceil(scores.high / 10), 20.0, 300.0)};
}

} // namespace

ThresholdSlider::ThresholdSlider(Workspace& workspace)
    : workspace_(workspace), bars_(new ScoreBars), slider_(new QSlider(Qt::Horizontal)),
      value_(new QLabel), follow_(new QPushButton(tr("Follow Verdicts"))),
      story_(faintParagraph()) {
    bars_->setToolTip(plainToolTip(tr("The bars count the candidates at each score. The line is "
                                      "their chance of being right, by your verdicts.")));
    slider_->setObjectName("threshold");
    slider_->setAccessibleName(tr("Threshold"));
    slider_->setToolTip(plainToolTip(tr(
        "Candidates that score under the threshold are hidden, and are not counted or exported.")));
    slider_->setFocusPolicy(Qt::TabFocus);
    follow_->setObjectName("followVerdicts");
    follow_->setFocusPolicy(Qt::TabFocus);
    value_->setMinimumHeight(follow_->sizeHint().height());
    story_->setObjectName("precision");
    auto* row = new QHBoxLayout;
    row->addWidget(value_, 1);
    row->addWidget(follow_);
    auto* plot = new QPushButton(tr("Plot"));
    plot->setToolTip(plainToolTip(tr(
        "Shows the precision curves in Results, where you can set the precision that you want.")));
    plot->setFocusPolicy(Qt::TabFocus);
    plot->setMaximumWidth(7 * fontMetrics().horizontalAdvance('0'));
    connect(plot, &QPushButton::clicked, this,
            [this] { window()->findChild<QAction*>("precisionPage")->trigger(); });
    row->addWidget(plot);
    auto* column = packed<QVBoxLayout>(this);
    column->setSpacing(2);
    column->addWidget(bars_);
    column->addWidget(slider_);
    column->addLayout(row);
    column->addWidget(story_);

    connect(slider_, &QSlider::valueChanged, this,
            [this](int steps) { moveTo(steps / stepsPerUnit_); });
    connect(follow_, &QPushButton::clicked, this, [this] {
        const LabelCheck* sole = soleLabel();
        workspace_.checks.follow(sole != nullptr ? std::optional(sole->label) : std::nullopt);
    });
    workspace.checks.watch(this, [this] { refresh(); });
    workspace.checks.chosen.watch(this, [this] { refresh(); });
}

void ThresholdSlider::showEvent(QShowEvent* /*event*/) {
    refresh();
}

const LabelCheck* ThresholdSlider::soleLabel() const {
    const LabelChecks& checks = workspace_.checks;
    return checks.all().size() == 1 ? &checks.all().front() : checks.find(*checks.chosen);
}

std::vector<const LabelCheck*> ThresholdSlider::labelsInHand() const {
    const LabelChecks::Checks& all = workspace_.checks.all();
    if (soleLabel() != nullptr || all.empty()) {
        return std::vector<const LabelCheck*>(all.empty() ? 0 : 1, soleLabel());
    }
    const LabelCheck& largest = *std::ranges::max_element(all, {}, &LabelCheck::candidates);
    std::vector<const LabelCheck*> labels;
    for (const LabelCheck& check : all) {
        if (isImported(check.source) == isImported(largest.source) &&
            (isImported(check.source) ||
             scaleOfScores(check.scores) == scaleOfScores(largest.scores))) {
            labels.push_back(&check);
        }
    }
    return labels;
}

void ThresholdSlider::moveTo(double score) {
    const std::vector<const LabelCheck*> labels = labelsInHand();
    if (labels.empty()) {
        return;
    }
    Thresholds thresholds = workspace_.events.thresholds();
    const LabelCheck* sole = soleLabel();
    // The only label moves the shared threshold until it has its own, so that verdicts can take
    // over.
    if (sole != nullptr &&
        (workspace_.checks.all().size() > 1 || thresholds.byLabel.contains(sole->label))) {
        thresholds.byLabel.insert(sole->label, {score, true});
    } else {
        (isImported(labels.front()->source) ? thresholds.ofImports : thresholds.ofDetectors) =
            score;
    }
    workspace_.events.setThresholds(thresholds);
}

void ThresholdSlider::refresh() {
    const std::vector<const LabelCheck*> labels = labelsInHand();
    if (!isVisible() || labels.empty()) {
        return;
    }
    const LabelChecks& checks = workspace_.checks;
    const Thresholds& thresholds = workspace_.events.thresholds();
    const LabelCheck* sole = soleLabel();
    const bool isImport = isImported(labels.front()->source);
    const std::optional<double> threshold = sole != nullptr ? checks.thresholdOf(*sole)
                                            : isImport      ? thresholds.ofImports
                                                            : thresholds.ofDetectors;
    const Interval range = sliderRange(labels);
    stepsPerUnit_ = range.size() <= 1 ? 100 : range.size() < 10 ? 20 : 2;
    const auto steps = [&](double score) {
        return static_cast<int>(std::lround(range.clamp(score) * stepsPerUnit_));
    };
    const QSignalBlocker quiet(slider_);
    slider_->setTracking(workspace_.events.size() <= mostRowsToTrack);
    slider_->setRange(steps(range.low), steps(range.high));
    slider_->setValue(steps(threshold.value_or(range.low)));
    bars_->display(labels, checks, range);

    const QString unit = threshold && !isImport && range.high > 1 ? " dB" : "";
    const bool isForTheRest = sole == nullptr && !thresholds.byLabel.empty();
    value_->setText(isForTheRest
                        ? tr("Other labels: %1%2")
                              .arg(threshold ? thresholdText(threshold) : tr("no threshold"), unit)
                    : threshold ? tr("Threshold %1%2").arg(thresholdText(threshold), unit)
                                : tr("No threshold"));
    follow_->setVisible(!checks.areInForce() ||
                        (sole != nullptr && thresholds.byLabel.value(sole->label).isSetByHand));
    story_->setText(sole != nullptr ? thresholdStory(*sole, thresholds)
                                    : tr("This is for labels with none of their own. Each gets one "
                                         "from your verdicts on it."));
}

} // namespace chirpscope::ui
