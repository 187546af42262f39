#include "ui/frame/window/status_bar.h"

#include "core/base/number_text.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/undo_offer.h"

#include <QBoxLayout>
#include <QProgressBar>
#include <QToolButton>

#include <cmath>

namespace chirpscope::ui {

StatusBar::StatusBar(Workspace& workspace)
    : workspace_(workspace), hint_(new ElidedLabel), readout_(faintLabel()), activity_(new QWidget),
      activityTitle_(faintLabel()), progress_(new QProgressBar) {
    setSizeGripEnabled(false);
    readout_->setObjectName("readout");
    readout_->setContentsMargins(6, 0, 6, 0);
    readout_->setMinimumWidth(1);
    hint_->setObjectName("hint");
    hint_->setContentsMargins(6, 0, 0, 0);
    addWidget(hint_, 1);
    addPermanentWidget(readout_);

    progress_->setTextVisible(false);
    progress_->setFixedSize(140, 8);
    auto* cancel = new QToolButton;
    cancel->setObjectName("cancel");
    cancel->setText(tr("Cancel"));
    cancel->setAutoRaise(true);
    auto* row = packed<QHBoxLayout>(activity_);
    row->setSpacing(8);
    row->addStretch();
    row->addWidget(activityTitle_);
    row->addWidget(progress_);
    row->addWidget(cancel);
    addPermanentWidget(activity_);
    auto* undo = new UndoOffer(workspace.document);
    addPermanentWidget(undo);
    // The bar keeps its height when these come and go, or every plot would be laid out again.
    readout_->setMinimumHeight(std::max(activity_->sizeHint().height(), undo->sizeHint().height()));
    undo->hide();
    activity_->hide();

    // A job that ends before the first look is never shown.
    poll_.setInterval(200);
    connect(&poll_, &QTimer::timeout, this, &StatusBar::showActivity);
    connect(&workspace.jobs, &JobPool::activityStarted, this, [this] {
        if (!poll_.isActive()) {
            poll_.start();
        }
    });
    connect(cancel, &QToolButton::clicked, this, [this] {
        workspace_.jobs.cancelActivity();
        showActivity();
    });
    workspace.cursor.watch(this, [this] { showReadout(); });
    workspace.hint.watch(this, [this] { showHint(); });
    connect(&workspace, &Workspace::signalChanged, this, &StatusBar::showReadout);
}

void StatusBar::setRestingHint(const QString& text) {
    restingHint_ = text;
    showHint();
}

void StatusBar::showHint() {
    hint_->setFullText(workspace_.hint->isEmpty() ? restingHint_ : *workspace_.hint);
}

void StatusBar::showReadout() {
    const auto& cursor = *workspace_.cursor;
    readout_->setForegroundRole(cursor ? QPalette::WindowText : QPalette::PlaceholderText);
    if (!workspace_.recording()) {
        readout_->clear();
        return;
    }
    const RecordingInfo& info = workspace_.recording()->info();
    QStringList parts;
    if (cursor) {
        const double span =
            std::min(workspace_.view.region().time.size(), workspace_.focus.region().time.size());
        const int decimals = std::clamp(static_cast<int>(4 - std::log10(span)), 2, 7);
        parts << qs(fixedText(cursor->time, decimals) + " s" +
                    (cursor->time < 100 ? "" : " (" + clockText(cursor->time, 0) + ")"));
        if (const QString clock = workspace_.recording()->clockTime(cursor->time);
            !clock.isEmpty()) {
            parts << QString(clock).replace('T', ' ');
        }
        if (cursor->hertz) {
            parts << qs(frequencyText(*cursor->hertz, 4));
        }
        if (cursor->levelDb) {
            parts << (workspace_.showsOverBackground() ? tr("%1 dB over the background")
                                                       : tr("%1 dB FS/Hz"))
                         .arg(qs(fixedText(*cursor->levelDb, 1)));
        }
    } else {
        parts << qs(frequencyText(info.sampleRate, 7));
        if (info.timeExpansion != 1) {
            parts << tr("corrected for ×%1 time expansion").arg(info.timeExpansion);
        }
        if (!info.startTime.isEmpty()) {
            parts << tr("starts %1").arg(QString(info.startTime).replace('T', ' '));
        }
    }
    readout_->setText(parts.join("  ·  "));
}

void StatusBar::showActivity() {
    const auto activity = workspace_.jobs.activity();
    activity_->setVisible(activity.has_value());
    if (activity) {
        activityTitle_->setText(activity->title);
        progress_->setValue(qRound(100 * activity->progress));
    } else {
        poll_.stop();
    }
}

} // namespace chirpscope::ui
