#include "ui/frame/style/theme.h"

#include <QApplication>
#include <QFile>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>
#include <QPixmapCache>
#include <QProxyStyle>
#include <QSettings>
#include <QStyleOption>
#include <QToolTip>

namespace chirpscope::ui {
namespace {

struct Tones {
    QColor window;
    QColor base;
    QColor alternate;
    QColor button;
    QColor line;
    QColor text;
    QColor faint;
    QColor accent;
    QColor selection;
};

/// Fusion, with flat tabs and plain dialog buttons, and with check boxes and menus whose edges
/// show on a dark window.
class DenseStyle final : public QProxyStyle {
public:
    DenseStyle() : QProxyStyle("Fusion") {}

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        if (element == PE_PanelButtonTool && option->state.testFlag(State_On)) { // the chosen one
            painter->save();
            painter->setRenderHint(QPainter::Antialiasing);
            painter->setPen(Qt::NoPen);
            painter->setBrush(option->palette.highlight());
            painter->drawRoundedRect(option->rect, 3, 3);
            painter->restore();
            return;
        }
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        if (element == PE_IndicatorCheckBox || element == PE_IndicatorRadioButton) {
            const QRectF outline = QRectF(option->rect).adjusted(0.5, 0.5, -0.5, -0.5);
            painter->save();
            painter->setRenderHint(QPainter::Antialiasing);
            painter->setPen(withAlpha(option->palette.color(QPalette::PlaceholderText), 170));
            painter->setBrush(Qt::NoBrush);
            element == PE_IndicatorCheckBox ? painter->drawRect(outline)
                                            : painter->drawEllipse(outline);
            painter->restore();
        } else if (element == PE_FrameMenu || element == PE_PanelMenu ||
                   (element == PE_Frame && widget != nullptr &&
                    widget->windowType() == Qt::Popup)) {
            painter->save();
            painter->setPen(withAlpha(option->palette.color(QPalette::PlaceholderText), 150));
            painter->setBrush(Qt::NoBrush);
            painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
            painter->restore();
        }
    }

    /// The chosen tab is underlined, since Fusion's own can hardly be told from the others.
    void drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override {
        if (element != CE_TabBarTabShape) {
            QProxyStyle::drawControl(element, option, painter, widget);
        } else if (option->state.testFlag(State_Selected)) {
            painter->fillRect(option->rect.adjusted(0, option->rect.height() - 2, 0, 0),
                              option->palette.link());
        } else if (option->state.testFlag(State_MouseOver)) {
            painter->fillRect(option->rect, option->palette.button());
        }
    }

    int pixelMetric(PixelMetric metric, const QStyleOption* option,
                    const QWidget* widget) const override {
        return metric == PM_TabBarTabHSpace          ? 14
               : metric == PM_TabBarTabVSpace        ? 8
               : metric == PM_TabBarTabShiftVertical ? 0
               : metric == PM_MenuPanelWidth         ? 1
               : metric == PM_HeaderMargin           ? 5
                                           : QProxyStyle::pixelMetric(metric, option, widget);
    }
    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* data) const override {
        return hint == SH_DialogButtonBox_ButtonsHaveIcons || hint == SH_EtchDisabledText
                   ? 0
                   : QProxyStyle::styleHint(hint, option, widget, data);
    }
};

QPalette paletteOf(const Tones& tones) {
    QPalette palette(tones.button, tones.window);
    palette.setColor(QPalette::Base, tones.base);
    palette.setColor(QPalette::AlternateBase, tones.alternate);
    palette.setColor(QPalette::Mid, tones.line);
    palette.setColor(QPalette::Highlight, tones.selection);
    palette.setColor(QPalette::Link, tones.accent);
    palette.setColor(QPalette::ToolTipBase, tones.button);
    palette.setColor(QPalette::PlaceholderText, tones.faint);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText,
                            QPalette::ToolTipText, QPalette::HighlightedText}) {
        palette.setColor(role, tones.text);
        palette.setColor(QPalette::Disabled, role, withAlpha(tones.faint, 150));
    }
    return palette;
}

/// An icon that was drawn in black takes the colour of the text.
class ThemedIconEngine final : public QIconEngine {
public:
    explicit ThemedIconEngine(QString file) : file_(std::move(file)) {}

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode,
               QIcon::State /*state*/) override {
        const QSize size = rect.size() * painter->device()->devicePixelRatioF();
        const QColor ink = QApplication::palette().color(QPalette::Text);
        const QString key = file_ + ink.name() + QString::number(size.width());
        QPixmap drawn;
        if (!QPixmapCache::find(key, &drawn)) {
            QImage image =
                QImage(file_).scaled(size, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
            if (image.allGray()) {
                QPainter tint(&image);
                tint.setCompositionMode(QPainter::CompositionMode_SourceIn);
                tint.fillRect(image.rect(), ink);
            }
            drawn = QPixmap::fromImage(image);
            QPixmapCache::insert(key, drawn);
        }
        painter->save();
        painter->setOpacity(mode == QIcon::Disabled ? 0.35 : 1);
        painter->drawPixmap(rect, drawn);
        painter->restore();
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        QPixmap result(size);
        result.fill(Qt::transparent);
        QPainter painter(&result);
        paint(&painter, result.rect(), mode, state);
        return result;
    }

    QIconEngine* clone() const override { return new ThemedIconEngine(file_); }

private:
    QString file_;
};

} // namespace

Theme savedTheme() {
    return QSettings().value("theme") == "light" ? Theme::Light : Theme::Dark;
}

void saveTheme(Theme theme) {
    QSettings().setValue("theme", theme == Theme::Light ? "light" : "dark");
}

void applyTheme(Theme theme) {
    const QPalette palette =
        paletteOf(theme == Theme::Dark ? Tones{0x202227, 0x17181c, 0x1c1d22, 0x2e3138, 0x3b3f48,
                                               0xdfe2e7, 0x959ba6, 0x5cc8e0, 0x25566b}
                                       : Tones{0xf3f4f6, 0xffffff, 0xf7f8fa, 0xfafbfc, 0xc9cdd4,
                                               0x1e2126, 0x656c78, 0x0b7a99, 0xb5dfee});
    QApplication::setStyle(new DenseStyle);
#ifdef Q_OS_WIN
    QApplication::setFont(QApplication::font()); // else menus and tables keep fonts of their own
#endif
    QApplication::setPalette(palette);
    QToolTip::setPalette(palette);
}

QIcon icon(const QString& name) {
    const QString file = ":/icons/" + name + ".png";
    return QFile::exists(file) ? QIcon(new ThemedIconEngine(file)) : QIcon();
}

MarkColours markColours(const std::string& colourMap) {
    if (colourMap == "inverted-grey") {
        return {0x0a6fb5, 0xd1342b, 0x202020, 0xffffff, 0x0a8f3c};
    }
    if (colourMap == "viridis") {
        return {0xffb3c7, 0xffffff, 0xffffff, Qt::black, 0xff7043};
    }
    return {0x5cc8e0, 0x7dffc4, 0xffffff, Qt::black, 0x66ff66};
}

QColor amber(const QPalette& palette) {
    return palette.color(QPalette::Window).lightness() < 128 ? 0xf0b454 : 0xb26a00;
}

QColor withAlpha(QColor colour, int alpha) {
    colour.setAlpha(alpha);
    return colour;
}

QString translated(const std::string& text, const char* context) {
    return QApplication::translate(context, text.c_str());
}

QString plainToolTip(const QString& text) {
    return text.isEmpty() ? text : "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

} // namespace chirpscope::ui
