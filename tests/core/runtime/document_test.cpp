#include "core/files/profiles.h"
#include "core/files/text_file.h"
#include "core/runtime/document.h"
#include "tests/support/frames.h"

#include <QDir>
#include <QTemporaryDir>
#include <gmock/gmock.h>

namespace rtulab::test {

using testing::HasSubstr;

class DocumentTest : public testing::Test {
protected:
    DocumentTest() { document->reset(demoWorkspace()); }

    std::string file(const char* name) const { return folder.filePath(name).toStdString(); }
    const Bus& master() const { return document->workspace().buses.at(0); }
    Result<> setInterval(Duration interval, Document::Merge merge = Document::Merge::No, std::size_t bus = 0) {
        return document->edit(
            "type",
            [&](Workspace& workspace) {
                auto& views = workspace.buses.at(bus).registerViews;
                views.resize(1);
                views[0].interval = interval;
            },
            merge);
    }
    /// As after a kill, but for the wait until the recovery file is whole.
    void restart() {
        document->writeRecoveryFile();
        document.reset();
        document.emplace(file("recovery"));
    }

    QTemporaryDir folder;
    std::optional<Document> document{std::in_place, file("recovery")};
};

TEST_F(DocumentTest, UndoingBackToTheSavedStateClearsTheMark) {
    ASSERT_TRUE(setInterval(1s) && document->save(file("a.rtulab")) && setInterval(2s));
    EXPECT_TRUE(document->isModified());
    document->undo();
    EXPECT_FALSE(document->isModified());
    document->undo();
    EXPECT_TRUE(document->isModified());
    document->redo();
    EXPECT_FALSE(document->isModified());
}

TEST_F(DocumentTest, ARefusedEditChangesNothing) {
    const Workspace before = document->workspace();
    const auto refused = document->edit("rename", [](Workspace& workspace) { workspace.buses[0].name = "Slave"; });
    EXPECT_THAT(refusal(refused), HasSubstr("already has the name"));
    EXPECT_TRUE(document->workspace() == before);
    EXPECT_EQ(document->undoName(), std::nullopt);
}

TEST_F(DocumentTest, AnEditOfSomethingRemovedIsRefused) {
    const Bus removed = master();
    ASSERT_TRUE(document->edit("remove", [](Workspace& workspace) { workspace.buses.clear(); }));
    EXPECT_THAT(refusal(document->editBus(removed.id, "", [](Bus&) {})), HasSubstr("removed"));
    EXPECT_THAT(refusal(document->editDevice(removed.devices[0].id, "", [](Device&) {})), HasSubstr("removed"));
}

TEST_F(DocumentTest, TypingIsUndoneAsOne) {
    const Duration before = master().registerViews.at(0).interval;
    for (const Duration typed : {1ms, 12ms, 125ms})
        ASSERT_TRUE(setInterval(typed, Document::Merge::WithSameEdit));
    document->undo();
    EXPECT_EQ(master().registerViews.at(0).interval, before);
    EXPECT_EQ(document->undoName(), std::nullopt);
}

TEST_F(DocumentTest, TypingIsNotMergedAcrossASaveOrBetweenBuses) {
    ASSERT_TRUE(setInterval(1ms, Document::Merge::WithSameEdit) && document->save(file("a.rtulab")));
    ASSERT_TRUE(setInterval(2ms, Document::Merge::WithSameEdit) && setInterval(3ms, Document::Merge::WithSameEdit, 1));
    document->undo();
    EXPECT_EQ(master().registerViews.at(0).interval, 2ms);
    document->undo();
    EXPECT_FALSE(document->isModified());
}

TEST_F(DocumentTest, AConnectionCallsForSavingOnlyOnceThereIsAFile) {
    const auto setBaud = [&](int baud) {
        return document->editBus(master().id, "baud", [baud](Bus& bus) { bus.connection.rules.line.baud = baud; });
    };
    ASSERT_TRUE(setBaud(1200));
    EXPECT_FALSE(document->isModified());
    EXPECT_EQ(document->undoName(), "baud");
    ASSERT_TRUE(document->save(file("a.rtulab")) && setBaud(2400));
    EXPECT_TRUE(document->isModified());
}

TEST_F(DocumentTest, ACopyGetsAnIdOfItsOwn) {
    const DeviceId original = master().devices[0].id;
    ASSERT_TRUE(document->editBus(master().id, "copy", [](Bus& bus) { bus.devices.push_back(bus.devices[0]); }));
    EXPECT_EQ(master().devices[0].id, original);
    EXPECT_NE(master().devices[1].id, original);
}

TEST_F(DocumentTest, TheOldestUndoStepsAreDropped) {
    for (int edit = 1; edit <= 205; ++edit)
        ASSERT_TRUE(setInterval(edit * 1s));
    while (document->undoName())
        document->undo();
    EXPECT_EQ(master().registerViews.at(0).interval, 5s);
}

TEST_F(DocumentTest, AFileThatCannotBeOpenedLeavesTheWorkAsItIs) {
    ASSERT_TRUE(setInterval(7s) && saveFile(file("bad.rtulab"), "{"));
    EXPECT_FALSE(document->open(file("bad.rtulab")));
    EXPECT_EQ(master().registerViews.at(0).interval, 7s);
    EXPECT_TRUE(document->isModified());
}

TEST_F(DocumentTest, AFileThatAnotherProgramChangedIsKept) {
    ASSERT_TRUE(document->save(file("a.rtulab")) && setInterval(7s));
    EXPECT_EQ(document->save(file("a.rtulab"))->backup, std::nullopt);
    QFile edited(folder.filePath("a.rtulab"));
    ASSERT_TRUE(edited.open(QIODevice::Append) && edited.write(" ") == 1 && edited.flush());
    ASSERT_TRUE(edited.setFileTime(QDateTime::currentDateTime().addSecs(5), QFileDevice::FileModificationTime));
    EXPECT_EQ(document->save(file("a.rtulab"))->backup, file("a.rtulab.bak"));
    EXPECT_THAT(readFile(file("a.rtulab.bak")).value(), testing::EndsWith(" "));
}

TEST_F(DocumentTest, RecoveredWorkHasItsNameAndIsUnsaved) {
    ASSERT_TRUE(document->save(file("site.rtulab")) && setInterval(7s));
    restart();
    ASSERT_TRUE(document->recover(document->findRecoveryFile().value()));
    EXPECT_EQ(document->path(), file("site.rtulab"));
    EXPECT_EQ(master().registerViews.at(0).interval, 7s);
    EXPECT_TRUE(document->isModified());
    ASSERT_TRUE(document->save(document->path()));
    EXPECT_THAT(readFile(file("site.rtulab")).value(), testing::Not(HasSubstr("unsaved_copy_of")));
    EXPECT_EQ(document->findRecoveryFile(), std::nullopt);
}

TEST_F(DocumentTest, WorkThatWasUndoneLeavesNoRecoveryFile) {
    ASSERT_TRUE(setInterval(7s));
    document->writeRecoveryFile();
    document->undo();
    restart();
    EXPECT_EQ(document->findRecoveryFile(), std::nullopt);
}

} // namespace rtulab::test
