#include "ui/features/features.h"
#include "ui/features/manual/manual_page.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"

#include <QBoxLayout>
#include <QFile>
#include <QLineEdit>
#include <QListWidget>
#include <QMenu>
#include <QPointer>
#include <QPushButton>
#include <QRegularExpression>
#include <QScreen>
#include <QShortcut>

namespace chirpscope::ui {
namespace {

constexpr int pageUrlRole = Qt::UserRole;

QString textOfPage(const QUrl& url) {
    QFile file(":" + url.path());
    return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

/// The pages in a list that a search narrows, beside the one being read.
class ManualWindow : public QWidget {
public:
    explicit ManualWindow(QWidget* parent)
        : QWidget(parent, Qt::Window), search_(new QLineEdit), contents_(new QListWidget),
          nothing_(faintLabel(tr("No page has these words."))), page_(new ManualPage) {
        setObjectName("manualWindow");
        setAttribute(Qt::WA_DeleteOnClose);
        setWindowTitle(tr("Chirpscope Manual"));
        search_->setPlaceholderText(tr("Search"));
        search_->setToolTip(tr("Enter goes to the next place  (Ctrl+F)"));
        search_->setClearButtonEnabled(true);
        contents_->setSpacing(2);
        contents_->setWordWrap(true);
        contents_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        nothing_->hide();

        auto* side = new QWidget;
        side->setFixedWidth(30 * fontMetrics().averageCharWidth() + 30);
        auto* steps = new QHBoxLayout;
        steps->addWidget(historyButton(tr("Back"), QKeySequence::Back, &QTextBrowser::backward,
                                       &QTextBrowser::backwardAvailable));
        steps->addWidget(historyButton(tr("Forward"), QKeySequence::Forward, &QTextBrowser::forward,
                                       &QTextBrowser::forwardAvailable));
        auto* column = new QVBoxLayout(side);
        column->addLayout(steps);
        column->addWidget(search_);
        column->addWidget(nothing_);
        column->addWidget(contents_);
        auto* row = packed<QHBoxLayout>(this);
        row->addWidget(side);
        row->addWidget(page_, 1);

        connect(contents_, &QListWidget::currentItemChanged, this, [this](QListWidgetItem* item) {
            if (item != nullptr) {
                page_->setSource(item->data(pageUrlRole).toUrl());
                page_->showNextMark();
            }
        });
        connect(page_, &QTextBrowser::sourceChanged, this, &ManualWindow::pointAtPage);
        connect(search_, &QLineEdit::textChanged, this, &ManualWindow::search);
        connect(search_, &QLineEdit::returnPressed, page_, &ManualPage::showNextMark);
        new QShortcut(QKeySequence::Find, this, this, [this] {
            search_->setFocus();
            search_->selectAll();
        });
        new QShortcut(QKeySequence::Cancel, this, this, [this] { close(); });
        resize(QSize(1080, 820).boundedTo(screen()->availableSize() - QSize(40, 60)));
        listPages();
        page_->setFocus();
    }

private:
    QPushButton* historyButton(const QString& text, QKeySequence::StandardKey key,
                               void (QTextBrowser::*go)(), void (QTextBrowser::*available)(bool)) {
        auto* button = new QPushButton(text);
        button->setShortcut(key);
        button->setEnabled(false);
        connect(button, &QPushButton::clicked, page_, go);
        connect(page_, available, button, &QWidget::setEnabled);
        return button;
    }

    /// The contents are the README's table of pages.
    void listPages() {
        static const QRegularExpression tableRow(R"(^\| \[(.+?)\]\((docs/.+?)\) \| (.+) \|$)",
                                                 QRegularExpression::MultilineOption);
        const QUrl readme("qrc:/manual/README.md");
        for (const QRegularExpressionMatch& row : tableRow.globalMatch(textOfPage(readme))) {
            const QUrl url = readme.resolved(QUrl(row.captured(2)));
            if (QFile::exists(":" + url.path())) {
                auto* item = new QListWidgetItem(row.captured(1), contents_);
                item->setData(pageUrlRole, url);
                item->setToolTip(row.captured(3));
            }
        }
        contents_->setCurrentRow(0);
    }

    void pointAtPage(const QUrl& url) {
        const QSignalBlocker quiet(contents_);
        for (int row = 0; row < contents_->count(); ++row) {
            if (contents_->item(row)->data(pageUrlRole).toUrl().path() == url.path()) {
                contents_->setCurrentRow(row);
            }
        }
    }

    void search(const QString& typed) {
        const QString words = typed.simplified();
        QListWidgetItem* best = nullptr;
        qsizetype most = 0;
        for (int row = 0; row < contents_->count(); ++row) {
            QListWidgetItem* item = contents_->item(row);
            const qsizetype count = textOfPage(item->data(pageUrlRole).toUrl())
                                        .simplified()
                                        .count(words, Qt::CaseInsensitive);
            item->setHidden(count == 0);
            if (count > most) {
                most = count;
                best = item;
            }
        }
        nothing_->setVisible(best == nullptr);
        page_->mark(words);
        if (best == nullptr || words.isEmpty()) {
            return;
        }
        if (page_->extraSelections().empty()) {
            contents_->setCurrentItem(best);
        }
        page_->moveCursor(QTextCursor::Start);
        page_->showNextMark();
    }

    QLineEdit* search_;
    QListWidget* contents_;
    QLabel* nothing_;
    ManualPage* page_;
};

} // namespace

void addManual(MainWindow& window, Commands& commands) {
    commands.add(
        {"manual", QMenu::tr("Ma&nual"), {QMenu::tr("Shift+F1")}, Commands::Needs::Nothing},
        [&window, manual = QPointer<QWidget>()]() mutable {
            if (manual == nullptr) {
                manual = new ManualWindow(&window);
            }
            manual->showNormal();
            manual->raise();
            manual->activateWindow();
        });
}

} // namespace chirpscope::ui
