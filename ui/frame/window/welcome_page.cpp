#include "ui/frame/window/welcome_page.h"

#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/file_commands.h"

#include <QBoxLayout>
#include <QFileInfo>
#include <QPainter>
#include <QPushButton>

namespace chirpscope::ui {

WelcomePage::WelcomePage(FileCommands& files) {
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
          faintLabel(
              tr("WAV, RF64, W64, FLAC, AIFF, Ogg or MP3. Recordings are never changed."))}) {
        column->addWidget(label, 0, Qt::AlignHCenter);
    }
    column->addSpacing(12);
    column->addLayout(buttons);
    const QStringList recent = FileCommands::recent();
    if (!recent.empty()) {
        column->addSpacing(20);
        column->addWidget(faintLabel(tr("Recent")), 0, Qt::AlignHCenter);
    }
    for (const QString& path : recent.mid(0, 6)) {
        auto* link = new QPushButton(QFileInfo(path).fileName().replace('&', "&&"));
        link->setFlat(true);
        link->setCursor(Qt::PointingHandCursor);
        link->setToolTip(plainToolTip(path));
        connect(link, &QPushButton::clicked, &files, [&files, path] { files.open(path); });
        column->addWidget(link, 0, Qt::AlignHCenter);
    }
    column->addStretch(3);
}

void WelcomePage::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(palette().color(QPalette::Mid), 2, Qt::DashLine));
    painter.drawRoundedRect(rect().adjusted(28, 28, -28, -16), 14, 14);
}

} // namespace chirpscope::ui
