package org.isupgw.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Playwright;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.isupgw.db.Postgres;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The consoles and the command line of the pair that the demo leaves running. */
class ConsolePairInterop {
  @TempDir Path folder;

  private record Member(Api api, long pid, String file) {}

  @Test
  void operatorSeesTheRolesAndChangesThem() throws Exception {
    try (Postgres server = Postgres.create();
        Program demo =
            Program.isupgw(folder, "demo", "--pair", DemoPairInterop.urlOf(server.newDatabase()));
        Playwright playwright = ConsoleUser.playwright()) {
      Member a = member(demo, "a");
      Member b = member(demo, "b");
      Browser browser = ConsoleUser.chromium(playwright);
      try (ConsoleUser user = new ConsoleUser(browser, a.api().port())) {
        user.arrives();
        user.logsIn("admin", Program.PASSWORD);
        standbyIsNoOutage(user, a);
        switchesOverFromTheStandby(user, a, b);
        switchesBackByTheCommandLine(user, a);
        ProcessHandle.of(b.pid()).orElseThrow().destroyForcibly();
        isRefusedWithoutAStandby(user, a);
        assertThat(user.complaints).isEmpty();
      }
      demo.terminate();
      assertThat(demo.endsWith(0)).doesNotContain("Exception");
      assertThat(ProcessHandle.of(a.pid())).isEmpty();
    }
  }

  private static void standbyIsNoOutage(ConsoleUser user, Member a) throws Exception {
    user.sees("Member a stands by.");
    user.sees("Member b carries the calls.");
    assertThat(pair(user))
        .containsText(Pattern.compile("Lag[\\d,]+ ms.*from a to b, unplanned, with a gap of"));
    assertThat(user.page.locator("main .bad")).hasCount(0);
    assertThat(a.api().health()).isEqualTo(503);
    assertThat(a.api().get("/health").body()).contains("member a stands by");
    user.opens("Circuits");
    user.sees("The state of the circuits is known only to the active member");
    user.opens("Alarms");
    user.sees("No alarm is active.");
    user.opens("Overview");
  }

  private static void switchesOverFromTheStandby(ConsoleUser user, Member a, Member b)
      throws Exception {
    user.button("Switch over").click();
    user.sees("Calls that are ringing or still being set up are released.");
    assertThat(b.api().health()).isEqualTo(200);
    user.confirms();
    user.sees("Member a is active now.");
    user.sees("In service");
    assertThat(pair(user)).containsText("from b to a, planned");
    assertThat(a.api().get("/api/v1/audit").body()).contains("POST /api/v1/node/switchover");
  }

  private void switchesBackByTheCommandLine(ConsoleUser user, Member a) throws Exception {
    for (String next : new String[] {"b", "a"}) {
      user.page.reload();
      assertThat(pair(user)).containsText("ready, with");
      try (Program command = Program.isupgwWithoutPassword(folder, "switchover", a.file())) {
        assertThat(command.endsWith(0)).isEqualTo("Member " + next + " is active now.\n");
      }
    }
  }

  private void isRefusedWithoutAStandby(ConsoleUser user, Member a) throws Exception {
    assertThat(user.page.getByLabel("Active alarms")).containsText("There is no standby.");
    assertThat(pair(user)).containsText("absent");
    String refusal;
    try (Program command = Program.isupgwWithoutPassword(folder, "switchover", a.file())) {
      refusal = command.endsWith(1);
    }
    assertThat(refusal).startsWith("isupgw: ").hasLineCount(1);
    user.button("Switch over").click();
    user.confirms();
    assertThat(user.page.locator("dialog .problem"))
        .hasText(refusal.substring("isupgw: ".length()));
    assertThat(a.api().health()).isEqualTo(200);
  }

  private static Locator pair(ConsoleUser user) {
    return user.page.locator("section[aria-label=Pair]");
  }

  private static Member member(Program demo, String name) {
    MatchResult said =
        demo.prints(
            "Console of " + name + ": \\S+:(\\d+)/.*\n.*process is (\\d+).* configuration (.+)\n");
    Api api = new Api(Integer.parseInt(said.group(1)), Program.PASSWORD);
    return new Member(api, Long.parseLong(said.group(2)), said.group(3));
  }
}
