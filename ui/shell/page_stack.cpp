#include "ui/shell/page_stack.h"

#include "ui/learn/learn_page.h"
#include "ui/master/master_page.h"
#include "ui/monitor/monitor_page.h"
#include "ui/scan/scan_page.h"
#include "ui/shell/bus_health.h"
#include "ui/slave/slave_page.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"

#include <QComboBox>
#include <QLabel>
#include <QListWidget>
#include <QSplitter>
#include <QStackedWidget>

#include <algorithm>
#include <utility>

namespace rtulab::ui {
namespace {

// The list's width, in characters.
constexpr int kMinListWidth = 13;
constexpr int kMaxListWidth = 26;

QString purposeOf(Role role) {
    const std::array<QString, kBusRoleNames.all.size()> purposes{PageStack::tr("Read and write devices"),
                                                                 PageStack::tr("Emulate devices"),
                                                                 PageStack::tr("Listen to a bus, or open a capture")};
    return purposes[static_cast<std::size_t>(role)];
}

} // namespace

PageStack::PageStack(Document& document, Runtime& runtime, const UserFolders& folders, QWidget* banner)
    : document_(document), runtime_(runtime), folders_(folders), preferences_(folders),
      list_(named(new QListWidget, tr("Pages"))), stack_(new QStackedWidget),
      learn_(new LearnPage([this] { return latestMaster() != nullptr ? &latestMaster()->link() : nullptr; })),
      scanArea_(new QWidget), scanBus_(comboBox(tr("Bus to scan"), {})), scanStack_(new QStackedWidget) {
    QLabel* noMaster = plainLabel(tr("Scanning needs a master bus. Add one from the Bus menu."));
    noMaster->setAlignment(Qt::AlignCenter);
    scanStack_->addWidget(noMaster);
    scanBus_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    scanChoice_ = widgetOf(row({tr("Bus"), scanBus_, Stretch{}}));
    scanArea_->setLayout(column({scanChoice_, scanStack_}));
    for (QWidget* page : std::initializer_list<QWidget*>{scanArea_, learn_}) {
        page->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
        stack_->addWidget(page);
    }
    preferences_.restoreSplitter(*learn_->splitter());
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setLayout(padded(row({list_, column({banner, stack_})})));

    connect(list_, &QListWidget::currentRowChanged, this, &PageStack::showChosenPage);
    connect(scanBus_, &QComboBox::activated, this, [this] {
        latest_[Role::Master] = static_cast<BusId>(scanBus_->currentData().toULongLong());
        showScanPage();
        emit currentChanged();
    });
    connect(&runtime_, &Runtime::busAdded, this, &PageStack::addPage);
    connect(&runtime_, &Runtime::busRemoving, this, &PageStack::removePage);
    connect(&document_, &Document::changed, this, &PageStack::followDocument);
}

PageStack::~PageStack() {
    // A Scan page refers to its master's page, and editors must lose their focus while all that they tell is there.
    hide();
    list_->disconnect(this);
    delete scanArea_;
}

void PageStack::addPage(RunningBus& bus) {
    BusPage* page = nullptr;
    if (auto* master = qobject_cast<MasterBus*>(&bus))
        page = new MasterPage(document_, runtime_, *master, folders_);
    else if (auto* slave = qobject_cast<SlaveBus*>(&bus))
        page = new SlavePage(document_, runtime_, *slave, folders_);
    else
        page = new MonitorPage(document_, runtime_, dynamic_cast<MonitorBus&>(bus));
    page->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    stack_->addWidget(pages_[bus.id()] = page);
    preferences_.restoreSplitter(*page->splitter());
    emit pageAdded(*page);
}

void PageStack::removePage(const RunningBus& bus) {
    BusPage* page = pages_.extract(bus.id()).mapped();
    // The focus must not wander into a control of the next page.
    if (isVisible() && stack_->currentWidget() == page)
        list_->setFocus();
    if (const auto scan = scanPages_.extract(bus.id()))
        delete scan.mapped();
    delete page;
}

void PageStack::followDocument(Document::Change change) {
    const std::vector<Bus> before = std::exchange(listed_, document_.workspace().buses);
    const auto title = [](const Bus& bus) { return std::tie(bus.id, bus.name, bus.role); };
    const auto row = static_cast<std::size_t>(std::max(list_->currentRow(), 0));
    if (change == Document::Change::Replacement || !std::ranges::equal(before, listed_, {}, title, title)) {
        listPages();
        // Scan and Learn stay open; otherwise the same bus does, or else its neighbour.
        const auto same = row < before.size() ? std::ranges::find(listed_, before[row].id, &Bus::id) : listed_.end();
        const std::size_t wanted = change == Document::Change::Replacement ? 0
                                   : row >= before.size()                  ? listed_.size() + row - before.size()
                                   : same != listed_.end()
                                       ? static_cast<std::size_t>(same - listed_.begin())
                                       : std::min(row, std::max<std::size_t>(listed_.size(), 1) - 1);
        showRow(static_cast<int>(wanted));
    }
    // What an undo changes must come into view.
    if (const auto different =
            std::ranges::find_if(listed_, [&](const Bus& bus) { return std::ranges::count(before, bus) == 0; });
        change == Document::Change::UndoOrRedo && different != listed_.end())
        showBus(different->id);
}

void PageStack::listPages() {
    const QSignalBlocker quiet(list_);
    list_->clear();
    scanBus_->clear();
    const int character = fontMetrics().averageCharWidth();
    int width = kMinListWidth * character;
    const auto add = [&](const QString& title, const QString& tip) {
        auto* item = new QListWidgetItem(title, list_);
        item->setToolTip(plainTip(tip));
        item->setIcon(iconOf(BusHealth::State::Closed));
        item->setSizeHint({1, fontMetrics().height() * (listed_.size() > 12 ? 3 : 5) / 2});
        width = std::max(width, fontMetrics().horizontalAdvance(title) + 7 * character);
    };
    for (const Bus& bus : listed_) {
        const QString name = qs(printable(bus.name));
        add(name, {});
        if (bus.role == Role::Master)
            scanBus_->addItem(name, static_cast<qulonglong>(bus.id));
    }
    add(tr("Scan"), tr("Find, survey and check devices"));
    add(tr("Learn"), tr("Take a frame and its CRC apart"));
    list_->setFixedWidth(std::min(width, kMaxListWidth * character));
    scanChoice_->setVisible(scanBus_->count() > 1);
}

void PageStack::showHealth() {
    for (int row = 0; const Bus& bus : listed_) {
        QListWidgetItem* item = list_->item(row++);
        const RunningBus* running = runtime_.bus(bus.id);
        const BusHealth health = running != nullptr ? healthOf(runtime_, *running) : BusHealth();
        const QString text = QString("%1 %2. %3.").arg(item->text(), health.text, purposeOf(bus.role));
        if (item->data(Qt::AccessibleDescriptionRole) == text)
            continue;
        item->setData(Qt::AccessibleDescriptionRole, text);
        item->setToolTip(plainTip(text));
        item->setIcon(iconOf(health.state));
    }
}

void PageStack::showChosenPage() {
    const auto row = static_cast<std::size_t>(std::max(list_->currentRow(), 0));
    if (row < listed_.size()) {
        latest_[listed_[row].role] = listed_[row].id;
        raise(pages_.at(listed_[row].id));
    } else if (row == listed_.size()) {
        showScanPage();
        raise(scanArea_);
    } else {
        raise(learn_);
    }
    emit currentChanged();
}

void PageStack::showScanPage() {
    MasterPage* master = latestMaster();
    if (master == nullptr)
        return scanStack_->setCurrentIndex(0);
    const BusId bus = master->link().bus().id();
    ScanPage*& page = scanPages_[bus];
    if (page == nullptr) {
        scanStack_->addWidget(page = new ScanPage(runtime_, *master));
        preferences_.restoreSplitter(*page->splitter());
        emit pageAdded(*page);
    }
    scanBus_->setCurrentIndex(scanBus_->findData(static_cast<qulonglong>(bus)));
    scanStack_->setCurrentWidget(page);
}

void PageStack::raise(QWidget* page) {
    // On a small screen, the widest page must not make the others scroll.
    for (int index = 0; index < stack_->count(); ++index) {
        const auto policy = stack_->widget(index) == page ? QSizePolicy::Preferred : QSizePolicy::Ignored;
        stack_->widget(index)->setSizePolicy(policy, policy);
    }
    // The focus would otherwise fall on the new page's first control, which can be the baud rate of a live port.
    list_->setFocus();
    stack_->setCurrentWidget(page);
}

BusPage* PageStack::currentBusPage() const {
    QWidget* page = stack_->currentWidget();
    return dynamic_cast<BusPage*>(page == scanArea_ ? scanStack_->currentWidget() : page);
}

bool PageStack::showsLearn() const {
    return stack_->currentWidget() == learn_;
}

BusPage* PageStack::latestPage(Role role) const {
    const auto pageOf = [&](BusId bus) {
        const auto found = pages_.find(bus);
        return found != pages_.end() && found->second->session().bus().definition().role == role ? found->second
                                                                                                 : nullptr;
    };
    BusPage* page = latest_.contains(role) ? pageOf(latest_.at(role)) : nullptr;
    for (const Bus& bus : document_.workspace().buses)
        page = page != nullptr ? page : pageOf(bus.id);
    return page;
}

MasterPage* PageStack::latestMaster() const {
    return static_cast<MasterPage*>(latestPage(Role::Master));
}

void PageStack::showBus(BusId bus) {
    showRow(static_cast<int>(std::ranges::find(listed_, bus, &Bus::id) - listed_.begin()));
}

void PageStack::showLearn() {
    showRow(list_->count() - 1);
}

void PageStack::showRow(int row) {
    list_->setCurrentRow(row);
}

QStringList PageStack::titles() const {
    QStringList all;
    for (int row = 0; row < list_->count(); ++row)
        all << list_->item(row)->text();
    return all;
}

void PageStack::saveSplitters() const {
    preferences_.saveSplitter(*learn_->splitter());
    for (const auto& entry : scanPages_)
        preferences_.saveSplitter(*entry.second->splitter());
    for (const auto& entry : latest_)
        if (const BusPage* page = latestPage(entry.first))
            preferences_.saveSplitter(*page->splitter());
}

} // namespace rtulab::ui
