#include "ui/home/home_page.h"

#include "ui/session/preferences.h"
#include "ui/table/cell_view.h"
#include "ui/table/data_table.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/layouts.h"

#include <QAbstractButton>
#include <QColor>
#include <QFileInfo>
#include <QFont>
#include <QFrame>
#include <QGridLayout>
#include <QHBoxLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QLayout>
#include <QModelIndex>
#include <QPaintEvent>
#include <QPainter>
#include <QPalette>
#include <QPen>
#include <QRect>
#include <QRectF>
#include <QShowEvent>
#include <QSize>
#include <QSizePolicy>
#include <QString>
#include <QVBoxLayout>
#include <QWidget>
#include <array>
#include <vector>

namespace rtulab::ui {
namespace {

class Card final : public QAbstractButton {
public:
    Card(Icon icon, const QString& title, const QString& detail) : icon_(icon) {
        setText(title);
        setAccessibleDescription(detail);
        setAttribute(Qt::WA_Hover);
        setCursor(Qt::PointingHandCursor);
        setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    }
    QSize sizeHint() const override { return {fontMetrics().averageCharWidth() * 32, fontMetrics().height() * 5 + 24}; }

protected:
    void keyPressEvent(QKeyEvent* event) override {
        event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter ? click()
                                                                        : QAbstractButton::keyPressEvent(event);
    }
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        const QColor accent = toneColour(Tone::Accent);
        painter.setPen(QPen(hasFocus() || underMouse() ? accent : gridColour(), hasFocus() ? 2 : 1));
        painter.setBrush(blend(palette().color(QPalette::Base), accent, isDown() ? 0.14F : underMouse() ? 0.06F : 0));
        painter.drawRoundedRect(QRectF(rect()).adjusted(1, 1, -1, -1), 6, 6);
        drawIcon(painter, {16, 14, 32, 32}, icon_, accent);
        const QRect words = rect().adjusted(60, 14, -12, -6);
        painter.setPen(toneColour(Tone::Muted));
        painter.drawText(words.adjusted(0, fontMetrics().height() + 10, 0, 0), Qt::TextWordWrap,
                         accessibleDescription());
        QFont title = font();
        title.setBold(true);
        title.setPointSizeF(title.pointSizeF() * 1.2);
        painter.setFont(title);
        painter.setPen(toneColour(Tone::Plain));
        painter.drawText(words, 0, text());
    }

private:
    Icon icon_;
};

} // namespace

HomePage::HomePage(const Context& context)
    : context_(context), adapters_({{tr("Port"), 10}, restColumn(tr("Description"), 10), {QString(), 7}}),
      files_({{tr("File"), 14}, restColumn(tr("Folder"), 10)}) {
    QLabel* title = heading(tr("RTU Lab"));
    QFont large = title->font();
    large.setPointSizeF(font().pointSizeF() * 2);
    title->setFont(large);
    QLayout* cards = makeCards();
    auto* adapters = new DataTable(tr("Adapters"), adapters_);
    adapters->setEmptyState(tr("No adapter was found. Plug one in, and it appears here. A gateway needs none: choose "
                               "Read a device, and type its address as the port."));
    auto* files = new DataTable(tr("Recent files"), files_);
    files->setEmptyState(tr("Workspaces and captures that you open are listed here."),
                         {button(tr("Open a workspace…"), [this] { context_.navigator.run(Command::OpenWorkspace); }),
                          button(tr("Open a capture…"), [this] { context_.navigator.run(Command::OpenCapture); })});
    for (DataTable* table : {adapters, files}) {
        table->setFrameShape(QFrame::StyledPanel);
        table->setMinimumHeight(fontMetrics().height() * 8);
        table->setMaximumHeight(fontMetrics().height() * 18);
    }
    QHBoxLayout* lists =
        row({column({heading(tr("Adapters")), adapters}), column({heading(tr("Recent files")), files})});
    lists->setSpacing(16);
    QVBoxLayout* content =
        column({title,
                mutedLabel(tr(
                    "Read, emulate and listen to Modbus devices. Ctrl+K finds any command, and F1 opens the manual.")),
                cards, lists});
    content->setSpacing(16);
    content->setStretchFactor(lists, 1);
    content->setContentsMargins(24, 24, 24, 24);
    QWidget* middle = widgetOf(content);
    middle->setMaximumWidth(fontMetrics().averageCharWidth() * 170);
    QHBoxLayout* centred = row({Stretch{}, middle, Stretch{}});
    centred->setStretchFactor(middle, 100);
    QVBoxLayout* layout = column({centred, Stretch{}});
    layout->setStretchFactor(centred, 100);
    middle->setMaximumHeight(fontMetrics().height() * 46);
    setContent(layout);

    const auto useAdapter = [this](int index) {
        emit adapterChosen(std::string(ports_[static_cast<std::size_t>(index)].port));
    };
    connect(adapters, &DataTable::buttonPressed, this, useAdapter);
    connect(adapters, &DataTable::rowActivated, this, useAdapter);
    const auto openRecent = [this](int index) { context_.navigator.openFile(recent_[index].toStdString()); };
    connect(files, &DataTable::clicked, this,
            [this, openRecent](const QModelIndex& index) { openRecent(files_.rowAt(index.row())); });
    connect(files, &DataTable::rowActivated, this, openRecent);
    connect(&watch_, &QTimer::timeout, this, &HomePage::showAdapters);
}

QLayout* HomePage::makeCards() {
    auto* grid = new QGridLayout;
    grid->setSpacing(12);
    const std::array<std::tuple<Command, QString, QString>, 6> jobs{
        {{Command::ReadDevice, tr("Read a device"), tr("Choose the port and press Read. Nothing needs to be set up.")},
         {Command::FindDevice, tr("Find a device"), tr("Its address, baud rate or parity is not known.")},
         {Command::Emulate, tr("Emulate"), tr("Answer as a sensor, a meter or any register map.")},
         {Command::Listen, tr("Listen"), tr("Watch a bus that another master drives, and send nothing.")},
         {Command::Learn, tr("Learn"), tr("Take a frame and its CRC apart, bit by bit.")},
         {Command::Demo, tr("Try the demo"), tr("A master polls an emulated sensor. It needs no hardware.")}}};
    for (const auto& [command, title, detail] : jobs) {
        auto* card = new Card(infoOf(command).icon, title, detail);
        connect(card, &Card::clicked, this, [this, job = command] { context_.navigator.run(job); });
        grid->addWidget(card, grid->count() / 3, grid->count() % 3);
    }
    setStartFocus(this, grid->itemAt(0)->widget());
    return grid;
}

void HomePage::showEvent(QShowEvent* /*event*/) {
    recent_ = Preferences(context_.folders).recentFiles();
    std::vector<RowsModel::Row> rows;
    for (const QString& path : recent_)
        rows.push_back({{qs(printable(QFileInfo(path).fileName().toStdString())), Tone::Accent},
                        {qs(printable(QFileInfo(path).path().toStdString())), Tone::Muted}});
    files_.replace(std::move(rows));
    // Listing ports can be slow, and the window should be there first.
    watch_.start(0);
}

void HomePage::showAdapters() {
    isVisible() ? watch_.start(1500ms) : watch_.stop();
    const PortList found = context_.ports();
    if (found == ports_)
        return;
    ports_ = found;
    std::vector<RowsModel::Row> rows;
    for (const PortInfo& info : ports_)
        rows.push_back({{qs(printable(info.port)), info.usb ? Tone::Plain : Tone::Muted},
                        {qs(printable(info.description)) + (info.usb ? " (" + qs(info.usb->id()) + ')' : QString()),
                         info.usb ? Tone::Plain : Tone::Muted},
                        {.text = tr("Use it"), .kind = CellView::Kind::Button}});
    adapters_.replace(std::move(rows));
}

} // namespace rtulab::ui
