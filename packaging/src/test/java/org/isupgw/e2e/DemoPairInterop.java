package org.isupgw.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import org.isupgw.db.Postgres;
import org.isupgw.db.PostgresLogin;
import org.isupgw.lab.FreePorts;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code isupgw demo --pair} as a process, on a PostgreSQL server. */
class DemoPairInterop {
  private static Postgres server;

  @TempDir Path folder;
  private final PostgresLogin login = server.newDatabase();
  private final Jdbi database = Jdbi.create(login.url(), login.user(), login.password());

  @BeforeAll
  static void startServer() throws IOException {
    server = Postgres.create();
  }

  @AfterAll
  static void stopServer() throws IOException {
    server.close();
  }

  @AfterEach
  void noFileAndNoProcessIsLeft() {
    assertThat(folder).isDirectoryNotContaining("glob:**/isupgw-demo*");
    await().until(() -> members().isEmpty());
  }

  static String urlOf(PostgresLogin login) {
    return "%s?user=%s&password=%s"
        .formatted(login.url(), login.user(), URLEncoder.encode(login.password(), UTF_8));
  }

  @Test
  void callSurvivesTheKillAndTheDatabaseIsLeftAsItWas() throws Exception {
    database.useHandle(other -> other.execute("CREATE TABLE call_record AS SELECT 'theirs' node"));
    assertThat(ends(0, "--pair", urlOf(login), "--calls", "2"))
        .containsSubsequence(
            "scp1, service key 10",
            "member a carries it on CIC 1",
            "SIGKILL to member a",
            "member b has the call",
            "the first call goes on",
            "phone heard 1020 Hz",
            "member a has been started again",
            "Passed: 2 each way",
            "A call has survived")
        .containsPattern("member b is active \\d+ ms after the kill")
        .containsPattern("answered on CIC 2, \\d+ ms after the kill")
        .containsPattern("just one: .* on CIC 1 .* cause 16")
        .doesNotContain("sesame", "Exception");
    assertThat(
            query(
                "SELECT table_name FROM information_schema.tables"
                    + " WHERE table_schema NOT IN ('pg_catalog', 'information_schema')"))
        .containsExactly("call_record");
    assertThat(query("SELECT node FROM call_record")).containsExactly("theirs");
  }

  @Test
  void userWhoMayNotCreateASchemaRunsItAgainAndLeavesOnlyTheRowsOfOthers() throws Exception {
    database.useHandle(
        admin -> {
          admin.execute("CREATE USER guest PASSWORD 'guest'");
          admin.execute("GRANT ALL ON SCHEMA public TO guest");
        });
    String option = "--pair=" + urlOf(new PostgresLogin(login.url(), "guest", "guest"));
    ends(0, option, "--calls=1");
    database.useHandle(other -> other.execute("INSERT INTO pair_lease (node) VALUES ('theirs')"));
    ends(0, option, "--calls=1");
    assertThat(
            query(
                "SELECT node FROM call_record UNION SELECT node FROM pair_lease"
                    + " UNION SELECT node FROM pair_member UNION SELECT node FROM pair_call"))
        .containsExactly("theirs");
  }

  @Test
  void failsIfNoMemberIsLeftToTakeTheCall() throws Exception {
    try (Program demo = Program.isupgw(folder, "demo", "--pair", urlOf(login), "--calls", "1")) {
      demo.prints("SIGKILL to member a");
      ProcessHandle.of(demo.pid()).orElseThrow().children().forEach(ProcessHandle::destroyForcibly);
      assertThat(demo.endsWith(1)).doesNotContain("Passed");
    }
  }

  @Test
  void databaseThatCannotBeUsedGetsOnePlainLine() throws Exception {
    String nobody = "jdbc:postgresql://127.0.0.1:" + FreePorts.next() + "/isupgw";
    String missing = login.url() + "x";
    for (PostgresLogin wrong :
        List.of(
            new PostgresLogin(nobody, login.user(), login.password()),
            new PostgresLogin(missing, login.user(), login.password()),
            new PostgresLogin(login.url(), login.user(), "sesame"))) {
      assertThat(ends(1, "--pair", urlOf(wrong)))
          .startsWith("isupgw: cannot use the database " + wrong.url() + ": ")
          .hasLineCount(1)
          .doesNotContain("sesame");
    }
    assertThat(ends(2, "--pair", "records.db")).contains("jdbc:postgresql://");
    assertThat(ends(2, "--pair")).contains("JDBC-URL");
  }

  private String ends(int status, String... options) throws Exception {
    String[] arguments = new String[options.length + 1];
    arguments[0] = "demo";
    System.arraycopy(options, 0, arguments, 1, options.length);
    try (Program demo = Program.isupgw(folder, arguments)) {
      return demo.endsWith(status);
    }
  }

  /** Known by their files, which are in this test's own folder, also once they are orphans. */
  private List<ProcessHandle> members() {
    return ProcessHandle.allProcesses()
        .filter(process -> process.info().commandLine().orElse("").contains("tmpdir=" + folder))
        .toList();
  }

  private List<String> query(String sql) {
    return database.withHandle(handle -> handle.select(sql).mapTo(String.class).list());
  }
}
