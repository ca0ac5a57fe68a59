#include "ui/traffic/traffic_panel.h"

#include "core/base/parse.h"
#include "ui/inspector/exchange_inspector.h"
#include "ui/session/bus_session.h"
#include "ui/session/page.h"
#include "ui/session/preferences.h"
#include "ui/session/timebase.h"
#include "ui/session/traffic_model.h"
#include "ui/table/data_table.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QAction>
#include <QApplication>
#include <QCheckBox>
#include <QClipboard>
#include <QComboBox>
#include <QFontMetrics>
#include <QLineEdit>
#include <QMenu>
#include <QScrollBar>
#include <QShowEvent>
#include <QString>
#include <QStringList>
#include <QToolButton>
#include <QVBoxLayout>
#include <string>
#include <vector>

namespace rtulab::ui {
namespace {

QLineEdit* filterEdit(const QString& name, const QString& placeholder, const QString& tip) {
    QLineEdit* edit = lineEdit(name);
    edit->setPlaceholderText(placeholder);
    edit->setToolTip(tip);
    edit->setFixedWidth(edit->fontMetrics().horizontalAdvance(placeholder) + 24);
    return edit;
}

} // namespace

TrafficPanel::TrafficPanel(const Context& context, BusSession& session)
    : context_(context), session_(session), model_(session.traffic()), view_(new DataTable(tr("Traffic"), model_)),
      inspector_(new ExchangeInspector), message_(new MessageLine),
      slave_(filterEdit(tr("Filter by slave"), tr("Slave"), tr("Show only this slave address"))),
      function_(filterEdit(tr("Filter by function"), tr("Function"), tr("Show only this function: 16, or 0x10"))),
      address_(filterEdit(tr("Filter by address"), tr("Address"), tr("Show only what touches this wire address"))),
      bytes_(filterEdit(tr("Filter by bytes"), tr("Hex bytes"), tr("Show only frames with these hex bytes"))),
      errorsOnly_(new QCheckBox(tr("Errors only"))), live_(model_.timebase() == Timebase::Live) {
    tieToOwner(inspector_, this);
    offerCommands();
    Preferences(context.folders).rememberColumns(*view_, "traffic");
    view_->setEmptyState(live_ ? tr("Frames appear here once you connect.") : tr("No frames."));
    view_->setContextCommands({Command::OpenInLearn, Command::CopyBytes, Command::FollowTraffic});
    QVBoxLayout* layout = stack({makeToolRow(), view_, message_});
    layout->setStretchFactor(view_, 1);
    setLayout(layout);
    setStartFocus(this, view_);

    QScrollBar* bar = view_->verticalScrollBar();
    connect(bar, &QScrollBar::actionTriggered, this, [this, bar] {
        live_ = model_.timebase() == Timebase::Live && bar->sliderPosition() == bar->maximum() && !view_->currentRow();
        CommandAction::refreshAll();
    });
    connect(bar, &QScrollBar::rangeChanged, this, &TrafficPanel::followTail);
    inspectTimer_.setSingleShot(true);
    connect(&inspectTimer_, &QTimer::timeout, this, &TrafficPanel::inspect);
    connect(&model_, &TrafficModel::dataChanged, this, [this] {
        if (!inspectTimer_.isActive())
            inspectTimer_.start(200ms);
    });
    // Someone who looks into a frame must not have it replaced by the next.
    connect(inspector_, &ExchangeInspector::used, this, [this] {
        if (!view_->currentRow() && inspected_ && *inspected_ < model_.rowCount())
            view_->selectRows({*inspected_});
    });
    connect(&model_, &TrafficModel::modelReset, this, [this] { setLive(model_.sortColumn() < 0); });
    connect(view_, &DataTable::selectionEdited, this, &TrafficPanel::showSelection);
    connect(view_, &DataTable::rowActivated, this,
            [this] { context_.navigator.inspect(inspector_, Navigator::Reveal::Yes); });
    connect(&session_, &BusSession::configChanged, this, &TrafficPanel::fitColumns);
    connect(&model_, &TrafficModel::columnsChanged, this, &TrafficPanel::fitColumns);
    fitColumns();
    inspect();
}

QWidget* TrafficPanel::inspector() const {
    return inspector_;
}

void TrafficPanel::offerCommands() {
    const auto hasTraffic = [this] { return model_.store().end() > 0; };
    const bool isLiveBus = model_.timebase() == Timebase::Live;
    offerIf(
        this, Command::CopyBytes, [this] { copyBytes(); }, [this] { return view_->currentRow().has_value(); });
    offerIf(
        this, Command::OpenInLearn,
        [this] { context_.navigator.openInLearn(Record(model_.exchangeAt(*inspectedRow()).last())); },
        [this] { return inspectedRow().has_value(); });
    offer(
        this, Command::FollowTraffic, [this] { setLive(!live_); },
        [this, isLiveBus] {
            return CommandState{isLiveBus, live_};
        });
    offerIf(
        this, Command::ClearTraffic, [this] { model_.clear(); },
        [isLiveBus, hasTraffic] { return isLiveBus && hasTraffic(); });
    for (const auto& [command, format] : {std::pair(Command::SaveCapture, TrafficFormat::Pcapng),
                                          {Command::ExportTrafficCsv, TrafficFormat::Csv},
                                          {Command::ExportTrafficText, TrafficFormat::Text}})
        offerIf(
            this, command, [this, wanted = format] { askToSaveTraffic(wanted); },
            [this, hasTraffic] { return hasTraffic() && model_.timebase() != Timebase::Numbered; });
    // The table's own filter would have to unpack every frame.
    delete findCommand(view_, Command::Filter);
    offer(this, Command::Filter, [this] { slave_->setFocus(); });
}

QWidget* TrafficPanel::makeToolRow() {
    for (QLineEdit* edit : {slave_, function_, address_, bytes_})
        connect(edit, &QLineEdit::textChanged, this, &TrafficPanel::applyFilter);
    connect(errorsOnly_, &QCheckBox::toggled, this, &TrafficPanel::applyFilter);
    bytes_->setFixedWidth(bytes_->minimumWidth() * 3 / 2);
    QComboBox* rows = choiceBox(tr("Rows of the traffic"), {tr("Transactions"), tr("Frames")}, model_.rows());
    connect(rows, &QComboBox::activated, this, [this, rows] { model_.setRows(chosen<TrafficModel::Rows>(rows)); });
    CommandAction* following = findCommand(this, Command::FollowTraffic);
    QToolButton* live = toolButton(Icon::Play, {});
    const auto showLive = [this, live] {
        live->setText(live_ ? tr("Live") : tr("Pinned"));
        live->setIcon(live_ ? iconOf(Icon::Dot, Tone::Good) : iconOf(Icon::Pin, Tone::Warning));
        live->setToolTip(live_ ? tr("The table follows the latest row. Click to hold it still.")
                               : tr("The table stands still, and nothing is lost. Click to follow the latest row."));
    };
    connect(following, &QAction::changed, live, showLive);
    connect(live, &QToolButton::clicked, following, &CommandAction::run);
    showLive();
    live->setMinimumWidth(fontMetrics().horizontalAdvance(tr("Pinned")) + 40);
    QToolButton* clear = commandButton(findCommand(this, Command::ClearTraffic), tr("Clear"));
    QToolButton* more =
        named(toolMenu(Icon::More, tr("More"), [this](QMenu& menu) { fillMenu(menu); }), tr("More traffic actions"));
    more->setToolButtonStyle(Qt::ToolButtonIconOnly);
    QWidget* tools = wrappingRow({live, rows, slave_, function_, address_, bytes_, errorsOnly_, clear, more});
    if (model_.timebase() != Timebase::Live) {
        live->hide();
        clear->hide();
    }
    return tools;
}

void TrafficPanel::fillMenu(QMenu& menu) {
    for (const auto& [times, title] : {std::pair(TrafficModel::Times::Clock, tr("Clock time")),
                                       {TrafficModel::Times::Relative, tr("Seconds from the first frame")}}) {
        QAction* item = menu.addAction(title, this, [this, wanted = times] { model_.setTimes(wanted); });
        item->setCheckable(true);
        item->setChecked(model_.times() == times);
        item->setEnabled(model_.timebase() != Timebase::Numbered);
    }
    menu.addSeparator();
    addCommands(menu, this, {Command::OpenInLearn, Command::CopyBytes});
    menu.addSeparator();
    addCommands(menu, this, {Command::SaveCapture, Command::ExportTrafficCsv, Command::ExportTrafficText});
}

void TrafficPanel::fitColumns() {
    const bool isTcp = hasTcpHeader(session_.config().endpoint);
    if (model_.columnCount() == TrafficModel::FrameMeaning + 1)
        view_->columns().setUseless(TrafficModel::FrameCheck, isTcp);
    else
        view_->columns().setLeastWidth(TrafficModel::BytesColumn,
                                       isTcp ? QFontMetrics(fixedFont()).horizontalAdvance(QString(36, '0')) + 12 : 0);
}

void TrafficPanel::askToSaveTraffic(TrafficFormat format) {
    constexpr Names<TrafficFormat, 3> kSuggestions{{"traffic.pcapng", "traffic.csv", "traffic.txt"}};
    askSavePath(this, tr("Save the traffic"), qs(kSuggestions[format]),
                [this, format](const std::string& path) { session_.files().save(path, format); });
}

void TrafficPanel::applyFilter() {
    TrafficFilter filter{.errorsOnly = errorsOnly_->isChecked()};
    Result<> valid;
    const auto read = [&](const QLineEdit* edit, auto parse, auto& part) {
        if (const std::string text(trimmed(edit->text().toStdString())); !text.empty() && valid)
            valid = parse(text).map([&](const auto& value) { part = value; });
    };
    read(slave_, parseSlaveId, filter.slave);
    read(function_, parseFunctionCode, filter.function);
    read(address_, parseAddress, filter.address);
    read(bytes_, parseHexBytes, filter.bytes);
    if (!message_->accepts(valid))
        return;
    view_->setEmptyState(model_.store().end() > 0 ? tr("No frame matches the filter.") : tr("No frames yet."));
    model_.setTrafficFilter(std::move(filter));
}

void TrafficPanel::setLive(bool live) {
    live_ = live && model_.timebase() == Timebase::Live;
    if (live_ && model_.sortColumn() >= 0)
        model_.sort(-1, Qt::AscendingOrder);
    if (live_)
        view_->clearSelection();
    followTail();
    inspect();
    findCommand(this, Command::FollowTraffic)->refresh();
}

void TrafficPanel::followTail() {
    if (live_)
        view_->verticalScrollBar()->setValue(view_->verticalScrollBar()->maximum());
}

void TrafficPanel::showSelection() {
    if (view_->currentRow())
        setLive(false);
    if (view_->hasFocus())
        context_.navigator.inspect(inspector_);
}

std::optional<int> TrafficPanel::inspectedRow() const {
    constexpr int kRowsSearched = 4;
    if (view_->currentRow() || model_.rowCount() == 0)
        return view_->currentRow();
    if (model_.timebase() != Timebase::Live)
        return model_.rowAt(0);
    // A request that is still open, or a gateway that closes after each reply, would keep all replies out of sight.
    for (int row = model_.rowCount() - 1; row >= std::max(model_.rowCount() - kRowsSearched, 0); --row)
        if (const auto& answer = model_.exchangeAt(model_.rowAt(row)).answer;
            answer && answer->kind != RecordKind::PortEvent)
            return model_.rowAt(row);
    return model_.rowAt(model_.rowCount() - 1);
}

void TrafficPanel::inspect() {
    if (!live_ && !view_->currentRow() && model_.rowCount() > 0 && inspected_)
        return;
    inspected_ = inspectedRow();
    const TrafficModel::Exchange exchange = inspected_ ? model_.exchangeAt(*inspected_) : TrafficModel::Exchange();
    inspector_->setExchange(exchange.request, exchange.answer, view_->currentRow().has_value());
}

void TrafficPanel::copyBytes() {
    constexpr std::size_t kMaxRowsCopied = 10'000;
    const std::vector<int> rows = view_->selectedRows();
    if (rows.size() > kMaxRowsCopied)
        return context_.message().say(
            Tone::Bad,
            tr("The bytes of up to %L1 rows can be copied. Select fewer, or export them.").arg(kMaxRowsCopied));
    QStringList lines;
    for (const int index : rows)
        for (const auto& record : {model_.exchangeAt(index).request, model_.exchangeAt(index).answer})
            if (record && !record->bytes.empty())
                lines << qs(toHex(record->bytes));
    QApplication::clipboard()->setText(lines.join('\n'));
}

} // namespace rtulab::ui
