package org.isupgw.e2e;

import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.Call.AUDIO;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.isupgw.db.Postgres;
import org.isupgw.db.PostgresLogin;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What billing gets from a pair whose members have a folder each. */
class PairRecordsInterop {
  @TempDir Path folder;

  @Test
  void exportsAndFilesHaveEachCallOnceThroughAKillAndTheEndOfThePair() throws Exception {
    try (Postgres postgres = Postgres.create();
        Site site = new Site(folder).withExchange().withPhone(Transport.UDP)) {
      site.edit("1-15,17-31", "1-6");
      PostgresLogin login = postgres.newDatabase();
      try (LoopbackMember a = member(site, "a", login);
          LoopbackMember b = member(site, "b", login)) {
        a.launch().awaitRole("active");
        b.launch().awaitReady(0);
        a.program.runsUntil("all circuits are idle", a.api::allIdle);
        String first = finalRecord(1, call(site, 1).exchangeHangsUp());
        Call adopted = call(site, 2).readyForACrash();
        a.program.runsUntil("it has filed", () -> !filed(a).isEmpty());
        assertThat(export(b)).containsExactly(first);

        a.program.kill();
        b.awaitService();
        assertThat(export(a)).containsExactly(first);
        a.launch().awaitReady(1);
        adopted.phoneHangsUp();
        String second = finalRecord(2, adopted);
        b.program.runsUntil("it has filed", () -> !filed(b).isEmpty());
        assertThat(export(a)).containsExactly(first, second);
        for (LoopbackMember member : List.of(a, b)) {
          member.program.terminate();
          assertThat(member.program.endsWith(0)).doesNotContain("billing", "sequence number");
        }

        Files.writeString(a.file, Files.readString(a.file).replaceFirst("(?m)^pair:.*\n", ""));
        a.launch().awaitService();
        a.program.runsUntil("all circuits are idle", a.api::allIdle);
        String third = finalRecord(3, call(site, 3).exchangeHangsUp());
        a.program.runsUntil("it has filed", () -> filed(a).size() > 1);
        assertThat(filed(a)).containsExactly(first, third);
        assertThat(filed(b)).containsExactly(second);
      }
    }
  }

  private static LoopbackMember member(Site site, String name, PostgresLogin login)
      throws IOException {
    LoopbackMember member = new LoopbackMember(site, name, login);
    Files.createDirectory(member.file.resolveSibling("out"));
    Files.writeString(
        member.file, "  files: {folder: out, format: jsonl, maxRecords: 1}\n", APPEND);
    return member;
  }

  private static Call call(Site site, int cic) throws Exception {
    return Call.fromExchange(site, cic, "40555100", AUDIO);
  }

  private static String finalRecord(int sequence, Call call) {
    return sequence + " final " + call.id();
  }

  private static List<String> export(LoopbackMember member) throws Exception {
    Path output = member.file.resolveSibling("export.jsonl");
    try (Program export =
        Program.isupgwWithoutPassword(
            output.getParent(), "cdr", "export", "isupgw.yaml", "-o", output.toString())) {
      export.endsWith(0);
    }
    return records(List.of(output));
  }

  private static List<String> filed(LoopbackMember member) throws IOException {
    try (Stream<Path> all = Files.list(member.file.resolveSibling("out"))) {
      return records(all.filter(file -> file.toString().endsWith(".jsonl")).sorted().toList());
    }
  }

  private static List<String> records(List<Path> files) throws IOException {
    List<String> found = new ArrayList<>();
    for (Path file : files) {
      for (String line : Files.readAllLines(file)) {
        JsonNode record = new ObjectMapper().readTree(line);
        found.add(
            String.join(
                " ",
                Stream.of("sequence", "recordType", "callId")
                    .map(key -> record.path(key).asText())
                    .toList()));
      }
    }
    return found;
  }
}
