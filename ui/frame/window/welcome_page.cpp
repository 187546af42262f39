#include "ui/frame/window/welcome_page.h"

#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/file_commands.h"

#include <QBoxLayout>
#include <QFileInfo>
#include <QPainter>
#include <QPushButton>

namespace chirpscope::ui {

WelcomePage::WelcomePage(FileCommands& files) : files_(files), recent_(new QVBoxLayout) {
    auto* logo = new QLabel;
    logo->setPixmap(icon("chirpscope").pixmap({72, 72}, devicePixelRatioF()));
    auto* title = new QLabel(tr("Drop recordings, a folder or a project here"));
    QFont large = font();
    large.setPointSizeF(1.8 * large.pointSizeF());
    title->setFont(large);

    auto* open = new QPushButton(icon("open"), tr("Open files…"));
    auto* folder = new QPushButton(tr("Open a folder…"));
    connect(folder, &QPushButton::clicked, &files, [&files] { files.chooseFolder(); });
    auto* demo = new QPushButton(tr("Open the demo"));
    connect(open, &QPushButton::clicked, &files, [&files] { files.chooseFiles(); });
    connect(demo, &QPushButton::clicked, &files, [&files] { files.openDemo(); });
    setPrimary(*open);
    setFocusProxy(open);
    auto* buttons = new QHBoxLayout;
    buttons->addStretch();
    for (QPushButton* button : {open, folder, demo}) {
        button->setMinimumSize(170, 34);
        buttons->addWidget(button);
    }
    buttons->addStretch();

    auto* column = new QVBoxLayout(this);
    column->setSpacing(8);
    column->addStretch(2);
    for (QLabel* label :
         {logo, title,
          new QLabel(tr("See animal sounds sharply, mark and find calls, and export measurements "
                        "to publish.")),
          faintLabel(
              tr("WAV, RF64, W64, FLAC, AIFF, Ogg or MP3. Recordings are never changed."))}) {
        column->addWidget(label, 0, Qt::AlignHCenter);
    }
    column->addSpacing(12);
    column->addLayout(buttons);
    column->addSpacing(20);
    column->addLayout(recent_);
    column->addStretch(3);
}

void WelcomePage::showEvent(QShowEvent* /*event*/) {
    while (const QLayoutItem* item = recent_->takeAt(0)) {
        item->widget()->hide();
        item->widget()->deleteLater();
        delete item;
    }
    const QStringList recent = FileCommands::recent();
    if (!recent.empty()) {
        recent_->addWidget(faintLabel(tr("Recent")), 0, Qt::AlignHCenter);
    }
    for (const QString& path : recent.mid(0, 6)) {
        auto* link = new QPushButton(QFileInfo(path).fileName().replace('&', "&&"));
        link->setFlat(true);
        link->setCursor(Qt::PointingHandCursor);
        link->setToolTip(plainToolTip(path));
        connect(link, &QPushButton::clicked, this, [this, path] { files_.open(path); });
        recent_->addWidget(link, 0, Qt::AlignHCenter);
    }
}

void WelcomePage::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(palette().color(QPalette::Mid), 2, Qt::DashLine));
    painter.drawRoundedRect(rect().adjusted(28, 28, -28, -16), 14, 14);
}

} // namespace chirpscope::ui
