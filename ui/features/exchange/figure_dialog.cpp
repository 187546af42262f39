#include "ui/features/exchange/figure_dialog.h"

#include "ui/features/exchange/figure_form.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/main_window.h"

#include <QApplication>
#include <QClipboard>
#include <QDialogButtonBox>
#include <QGridLayout>
#include <QMimeData>
#include <QPushButton>
#include <QTextEdit>

namespace chirpscope::ui {

FigureDialog::FigureDialog(MainWindow& window)
    : QDialog(&window), window_(window), form_(new FigureForm(window)), preview_(faintLabel()),
      captionBox_(new QTextEdit), copy_(new QPushButton(tr("Co&py Caption"))),
      remark_(faintLabel()),
      picturesJob_(window.workspace().jobs, Lane::Foreground, tr("Computing the figure")),
      previewJob_(window.workspace().jobs, Lane::Interactive) {
    setWindowTitle(tr("Export Figure"));
    preview_->setObjectName("preview");
    preview_->setAlignment(Qt::AlignCenter);
    preview_->setWordWrap(true);
    preview_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    preview_->setMinimumSize(360, 240);
    preview_->setBackgroundRole(QPalette::Base);
    preview_->setAutoFillBackground(true);
    preview_->installEventFilter(this);
    captionBox_->setObjectName("caption");
    captionBox_->setAccessibleName(tr("Caption"));
    captionBox_->setReadOnly(true);
    captionBox_->setTabChangesFocus(true);
    captionBox_->setPlaceholderText(tr("The caption appears here once there is a picture."));
    captionBox_->setFixedHeight(6 * fontMetrics().lineSpacing() + 12);
    copy_->setObjectName("copyCaption");
    copy_->setAutoDefault(false);
    connect(copy_, &QPushButton::clicked, this, &FigureDialog::copyCaption);
    picturesJob_.onFailure = [this](const QString& message) {
        failure_ = message;
        drawPreview();
    };
    previewJob_.onFailure = [this](const QString& message) { showText(message); };
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    export_ = buttons->addButton(tr("Export…"), QDialogButtonBox::AcceptRole);
    export_->setObjectName("export");
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(form_, &FigureForm::changed, this, &FigureDialog::refresh);

    auto* grid = new QGridLayout(this);
    grid->addWidget(form_, 0, 0, 4, 1);
    grid->addWidget(preview_, 0, 1, 1, 3);
    QLabel* aboutCaption = faintLabel();
    aboutCaption->setText(
        tr("A caption to copy into your manuscript. It is not written into the figure's file."));
    grid->addWidget(aboutCaption, 1, 1, 1, 3);
    grid->addWidget(captionBox_, 2, 1, 1, 3);
    grid->addWidget(copy_, 3, 1);
    grid->addWidget(remark_, 3, 2);
    grid->addWidget(buttons, 3, 3);
    grid->setColumnStretch(2, 1);
    grid->setRowStretch(0, 1);
    grid->setHorizontalSpacing(14);
    export_->setDefault(true);
    resize(QSize(1160, 620).boundedTo(window.size()));
    form_->setFocus();
    refresh();
    // From now on pictures follow typing, and each digit of a limit would start them again.
    picturesJob_.delayMs = 200;
}

FigureOptions FigureDialog::options() const {
    return form_->options();
}

void FigureDialog::done(int result) {
    form_->remember();
    QDialog::done(result);
}

bool FigureDialog::eventFilter(QObject* watched, QEvent* event) {
    if (watched == preview_ && event->type() == QEvent::Resize) {
        drawPreview();
    }
    return QDialog::eventFilter(watched, event);
}

void FigureDialog::refresh() {
    const FigureOptions chosen = options();
    const FigurePlan plan(window_, chosen);
    const QSize pixels = chosen.paper.pixels();
    remark_->setText(tr("%1 × %2 pixels").arg(pixels.width()).arg(pixels.height()));
    if (form_->problem().isEmpty() && plan.problem().isEmpty() &&
        !(pictured_ && pictured_->hasPicturesOf(plan))) {
        pictured_ = plan;
        pictures_.clear();
        failure_.clear();
        picturesJob_.start([plan](const Task& task) { return plan.pictures(task); },
                           [this](FigurePlan::Pictures pictures) {
                               pictures_ = std::move(pictures);
                               drawPreview();
                           });
    }
    drawPreview();
}

void FigureDialog::drawPreview() {
    const FigurePlan plan(window_, options());
    previewJob_.drop();
    form_->showAutomatic(plan.automaticRegion(), std::nullopt);
    QString problem = form_->problem();
    if (problem.isEmpty()) {
        problem = plan.problem();
    }
    if (problem.isEmpty()) {
        problem = pictures_.empty() ? failure_ : plan.problemWith(pictures_);
    }
    export_->setEnabled(problem.isEmpty());
    if (!problem.isEmpty() || pictures_.empty()) {
        showText(problem.isEmpty() ? tr("Computing…") : problem);
        return;
    }
    form_->showAutomatic(plan.automaticRegion(), plan.automaticLevels(pictures_));
    setCaption(plan.caption(pictures_));
    const double ratio = devicePixelRatioF();
    previewJob_.start(
        [plan, pictures = pictures_, room = (preview_->size() - QSize(16, 16)) * ratio](
            const Task& task) { return plan.preview(pictures, room, task); },
        [this, ratio](QImage image) {
            image.setDevicePixelRatio(ratio);
            preview_->setPixmap(QPixmap::fromImage(std::move(image)));
        });
}

void FigureDialog::showText(const QString& text) {
    preview_->setText(text);
    setCaption({});
}

void FigureDialog::setCaption(const StyledText& caption) {
    copy_->setEnabled(!caption.isEmpty());
    if (std::exchange(caption_, caption) != caption) {
        captionBox_->setHtml(caption.html());
    }
}

void FigureDialog::copyCaption() {
    // A word processor takes the HTML, and so keeps the italics.
    auto* both = new QMimeData;
    both->setText(caption_.plain());
    both->setHtml("<meta charset=\"utf-8\">" + caption_.html());
    QApplication::clipboard()->setMimeData(both);
    remark_->setText(tr("The caption is on the clipboard."));
}

} // namespace chirpscope::ui
