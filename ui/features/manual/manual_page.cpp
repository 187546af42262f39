#include "ui/features/manual/manual_page.h"

#include "ui/frame/style/theme.h"

#include <QDesktopServices>
#include <QFile>
#include <QImageReader>
#include <QRegularExpression>
#include <QTextBlock>
#include <QTextTable>

namespace chirpscope::ui {
namespace {

constexpr int pageMargin = 22;

/// As code hosts name a heading, so that one link works both there and here.
QString anchorOf(const QString& heading) {
    static const QRegularExpression punctuation("[^\\w -]",
                                                QRegularExpression::UseUnicodePropertiesOption);
    return heading.toLower().remove(punctuation).replace(' ', '-');
}

bool isCode(const QTextBlock& block) {
    return block.isValid() && block.blockFormat().hasProperty(QTextFormat::BlockCodeLanguage);
}

QTextCursor cursorOver(const QTextBlock& block, int position, int length) {
    QTextCursor cursor(block);
    cursor.setPosition(position);
    cursor.setPosition(position + length, QTextCursor::KeepAnchor);
    return cursor;
}

/// The runs of one format in the document. They stay valid while formats are changed.
std::vector<std::pair<QTextCursor, QTextCharFormat>> runsOf(const QTextDocument& document) {
    std::vector<std::pair<QTextCursor, QTextCharFormat>> runs;
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
        for (auto part = block.begin(); !part.atEnd(); ++part) {
            const QTextFragment run = part.fragment();
            runs.emplace_back(cursorOver(block, run.position(), run.length()), run.charFormat());
        }
    }
    return runs;
}

void dressBlock(const QTextBlock& block, const QPalette& palette) {
    QTextCursor cursor = cursorOver(block, block.position(), block.length() - 1);
    QTextBlockFormat format = block.blockFormat();
    if (format.headingLevel() > 0) {
        format.setTopMargin(block.position() == 0 ? 0 : 22);
        format.setBottomMargin(8);
        QTextCharFormat anchor;
        anchor.setAnchor(true);
        anchor.setAnchorNames({anchorOf(block.text())});
        cursor.mergeCharFormat(anchor);
    } else if (isCode(block)) {
        format.setBackground(palette.button());
        format.setNonBreakableLines(false);
        format.setTopMargin(isCode(block.previous()) ? 0 : 8);
        format.setBottomMargin(isCode(block.next()) ? 0 : 8);
    }
    cursor.setBlockFormat(format);
}

void dressTable(QTextTable& table, const QPalette& palette) {
    QTextTableFormat format = table.format();
    format.setBorderCollapse(true);
    format.setBorder(1);
    format.setBorderStyle(QTextFrameFormat::BorderStyle_Solid);
    format.setBorderBrush(palette.mid());
    format.setCellSpacing(0);
    format.setCellPadding(5);
    format.setTopMargin(8);
    format.setBottomMargin(8);
    table.setFormat(format);
    for (int column = 0; column < table.columns(); ++column) {
        QTextTableCell cell = table.cellAt(0, column);
        QTextCharFormat heading = cell.format();
        heading.setBackground(palette.button());
        cell.setFormat(heading);
    }
}

} // namespace

ManualPage::ManualPage() {
    setOpenLinks(false);
    setFrameShape(NoFrame);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    QFont larger = font();
    larger.setPointSizeF(larger.pointSizeF() + 1);
    setFont(larger);
    connect(this, &QTextBrowser::anchorClicked, this, &ManualPage::follow);
}

void ManualPage::follow(const QUrl& link) {
    const QUrl url = source().resolved(link);
    if (url.scheme() != "qrc") {
        QDesktopServices::openUrl(url);
    } else if (QFile::exists(":" + url.path())) {
        setSource(url);
    }
}

QVariant ManualPage::loadResource(int type, const QUrl& name) {
    return type == QTextDocument::ImageResource && name.hasQuery()
               ? QImage(":" + name.path())
                     .scaledToWidth(name.query().toInt(), Qt::SmoothTransformation)
               : QTextBrowser::loadResource(type, name);
}

void ManualPage::doSetSource(const QUrl& url, QTextDocument::ResourceType type) {
    QTextBrowser::doSetSource(url, type);
    dress();
    fitPictures();
    mark(marked_);
    scrollToAnchor(url.fragment());
}

void ManualPage::resizeEvent(QResizeEvent* event) {
    QTextBrowser::resizeEvent(event);
    fitPictures();
}

void ManualPage::dress() {
    QTextCursor edit(document());
    edit.beginEditBlock();
    QTextFrameFormat page = document()->rootFrame()->frameFormat();
    page.setMargin(pageMargin);
    document()->rootFrame()->setFrameFormat(page);
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
        dressBlock(block, palette());
    }
    for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
        if (auto* table = qobject_cast<QTextTable*>(frame)) {
            dressTable(*table, palette());
        }
    }
    for (auto& [run, format] : runsOf(*document())) {
        if (format.fontFixedPitch() || isCode(run.block())) {
            format.setFontFamilies({"monospace"});
            format.setFontPointSize(font().pointSizeF() - 0.5);
            run.setCharFormat(format);
        }
    }
    edit.endEditBlock();
}

/// Qt scales pictures coarsely, so each is asked for by its width in device pixels.
void ManualPage::fitPictures() {
    constexpr int step = 40;
    const int room = std::max(step, (viewport()->width() - 2 * pageMargin - 2) / step * step);
    for (auto& [run, format] : runsOf(*document())) {
        if (!format.isImageFormat()) {
            continue;
        }
        QTextImageFormat picture = format.toImageFormat();
        QUrl url = source().resolved(QUrl(picture.name()));
        const int width = std::min(room, QImageReader(":" + url.path()).size().width());
        if (width != qRound(picture.width())) {
            url.setQuery(QString::number(qRound(width * devicePixelRatioF())));
            picture.setName(url.toString());
            picture.setWidth(width);
            run.setCharFormat(picture);
        }
    }
}

void ManualPage::mark(const QString& text) {
    marked_ = text;
    QTextCharFormat look;
    look.setBackground(withAlpha(amber(palette()), 110));
    QList<ExtraSelection> marks;
    for (QTextCursor found = document()->find(text); !found.isNull();
         found = document()->find(text, found)) {
        marks.push_back({found, look});
    }
    setExtraSelections(marks);
}

void ManualPage::showNextMark() {
    if (!find(marked_) && !extraSelections().empty()) {
        setTextCursor(extraSelections().front().cursor);
    }
}

} // namespace chirpscope::ui
