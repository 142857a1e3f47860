package org.isupgw.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.USER_BUSY;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Playwright;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.phone.PhoneCall;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The console in Chromium, which {@code -Dchromium=PATH} names if it is not Debian's. */
class ConsoleInterop extends SharedSite {
  private Playwright playwright;
  private Browser browser;
  private ConsoleUser user;

  @Override
  void prepare() throws Exception {
    site.withPhone(Transport.UDP).withExchange();
    playwright = ConsoleUser.playwright();
    browser = ConsoleUser.chromium(playwright);
  }

  @AfterAll
  void closeBrowser() {
    playwright.close();
  }

  @BeforeEach
  void logIn() {
    user = new ConsoleUser(browser, site.api.port());
    assertThat(user.arrives()).contains("script-src 'self'").doesNotContain("unsafe");
    user.logsIn("admin", Program.PASSWORD);
    user.sees("Signalling links");
  }

  @AfterEach
  void browserHasNoComplaint() {
    user.close();
    assertThat(user.complaints).isEmpty();
  }

  @Test
  void blocksACircuitAfterConfirmation() throws Exception {
    user.opens("Circuits");
    user.circuit(5).click();
    user.button("Block").click();
    user.sees("Calls in progress go on");
    assertThat(site.api.circuits("blocked")).isEmpty();
    user.confirms();
    acknowledges(MessageType.BLO, MessageType.BLA);
    assertThat(user.circuit(5)).hasAccessibleName("CIC 5 blocked");
    assertThat(site.api.circuits("blocked")).containsExactly(5);

    user.field("CICs").fill("15-17");
    user.sees("exchange has no CIC 16");
    assertThat(user.button("Unblock")).isDisabled();
    user.field("CICs").fill("5");
    user.button("Unblock").click();
    user.confirms();
    acknowledges(MessageType.UBL, MessageType.UBA);
    assertThat(user.circuit(5)).hasAccessibleName("CIC 5 idle");
    user.opens("Audit");
    user.sees("circuits/5/block");
  }

  @Test
  void keyboardSelectsARangeThatOutlastsAnUpdate() throws Exception {
    user.opens("Circuits");
    user.circuit(1).waitFor();
    user.field("CICs").focus();
    press("Tab", "End", "Shift+ArrowLeft", "Shift+ArrowLeft");
    assertThat(user.field("CICs")).hasValue("29-31");

    Call call = Call.fromExchange(site, 29, "40555100", Call.AUDIO);
    assertThat(user.circuit(29)).hasAccessibleName("CIC 29 busy");
    assertThat(user.circuit(29)).isFocused();
    press("Shift+Tab", "Enter");
    user.sees("Reset: CIC 29-31 of exchange");
    user.sees("This ends 1 call in progress.");
    press("Tab", "Enter");
    call.sip().expectsBye();
    assertThat(user.circuit(29)).hasAccessibleName("CIC 29 idle");
  }

  @Test
  void findsAFailedCallOpensItsLadderAndExportsIt() throws Exception {
    Call.fromPhone(site, "+4930777001", Call.AUDIO).phoneHangsUp();
    String id = busyCall(site.phone.request("INVITE", "+4930777002"));
    user.opens("Calls");
    user.field("Number").fill("+4930777*");
    user.field("Failed only").check();
    user.button("Search").click();
    user.page.waitForURL("**/calls?number=%2B4930777*&failed=true");
    user.page.reload();
    assertThat(user.page.locator("tbody tr")).hasCount(1);
    user.sees("17 user busy");
    assertThat(user.page.locator("tbody .badge")).containsText("failed");
    assertThat(downloadedLines("Export CSV")).hasSize(2).last().asString().startsWith(id + ",");
    assertThat(downloadedLines("Export JSON Lines")).singleElement().asString().contains(id);

    user.page.locator("tbody a").click();
    assertThat(user.page.locator("p.summary")).containsText("user busy");
    assertThat(user.page.locator(".ladder text"))
        .containsText(new String[] {"INVITE", "IAM", "REL", "486"});
    assertThat(user.page.locator(".message.media").first()).containsText("CRCX");
    Locator release = user.page.locator(".message.release");
    assertThat(release.locator(".decoded")).isHidden();
    release.locator("summary").press("Enter");
    assertThat(release.locator(".decoded")).isVisible();
    assertThat(release.locator(".decoded")).containsText("user busy");
    assertThat(new String(user.downloads("Download pcap"), UTF_8)).contains("SIP/2.0 486");
  }

  @Test
  void markupInACallStaysText() {
    String markup = "<img src=x onerror=alert(1)><b>bold</b>";
    busyCall(site.phone.request("INVITE", "+4930888001").with("Subject", markup));
    user.opens("Calls");
    user.page.locator("tr:has-text('+4930888001') a").click();
    user.page.locator(".message summary").first().click();
    assertThat(user.page.locator(".message pre").first()).containsText(markup);
    assertThat(user.page.locator("main img, main b")).hasCount(0);
  }

  @Test
  void releasesTheCallOfABusyCircuit() {
    Call call = Call.fromExchange(site, 7, "40555107", Call.AUDIO);
    user.opens("Calls");
    user.link("Live").click();
    user.sees("+4940555107");
    user.opens("Circuits");
    user.circuit(7).click();
    user.link("Open its call").click();
    user.button("Trace").click();
    user.confirms();
    user.sees("Traced: calling number");
    user.button("Release call").click();
    user.confirms();
    call.sip().expectsBye();
    call.isup().expectsRelease(CauseValue.NORMAL_CLEARING);
    assertThat(user.field("Record")).containsText("releasedBy");
    assertThat(user.button("Release call")).hasCount(0);
  }

  @Test
  void viewerIsOfferedNoActions() {
    user.opens("Users");
    user.button("Add user").click();
    user.field("Name").fill("watcher");
    user.field("Password").fill("only-for-watching");
    user.confirms();
    user.sees("watcher is added");
    user.button("Log out").click();
    user.logsIn("watcher", "not-the-password");
    assertThat(user.page.locator("form .note.bad")).isVisible();
    user.logsIn("watcher", "only-for-watching");
    user.sees("This page needs the role admin");
    assertThat(user.page.locator("nav a")).hasCount(5);
    user.opens("Circuits");
    user.circuit(3).click();
    user.sees("CIC 3 is idle");
    assertThat(user.page.locator("main button")).hasCount(0);
  }

  @Test
  void showsATokenOnceAndRevokesIt() {
    user.opens("Users");
    user.button("Create token").click();
    user.field("Name").fill("billing");
    user.confirms();
    assertThat(user.page.locator(".secret")).not().isEmpty();
    user.button("Done").click();
    user.button("Revoke").click();
    user.confirms();
    user.sees("There are no tokens");
  }

  @Test
  void previewsAReloadTestsTheNewRouteAndRollsBack() throws Exception {
    Path file = site.folder.resolve("isupgw.yaml");
    String route = "  - {from: core, prefix: \"+36\", to: exchange}\nconsole:";
    Files.writeString(file, Files.readString(file).replace("console:", route));
    testsRoute("refused with cause 3");
    user.opens("Configuration");
    user.sees("+36");
    user.button("Reload").click();
    user.confirms();
    user.sees("The file says what is running");
    testsRoute("routed to");

    user.opens("Configuration");
    user.link("Versions").click();
    user.sees("routes[from core, prefix +36]");
    user.button("Compare").click();
    user.sees("From version 1 to 2: 1 change");
    user.link("Versions").click();
    user.link("Version 1").click();
    assertThat(user.page.locator("pre")).containsText("trunkGroups:");
    user.link("Preview a rollback").click();
    user.sees("The file stays as it is");
    user.button("Roll back").click();
    user.confirms();
    user.sees("Version 1 says what is running");
    user.link("Versions").click();
    user.sees("Version 1 runs in place of the file");
    testsRoute("refused with cause 3");
    user.opens("Audit");
    user.sees("routes[from core, prefix +36] removed");
  }

  @Test
  void tellsOfALostConnectionAndAnEndedSession() {
    user.opens("Alarms");
    user.sees("History");
    user.page.context().setOffline(true);
    user.sees("No connection to the gateway");
    user.page.context().setOffline(false);
    assertThat(user.page.locator("#connection")).isEmpty();
    user.page.context().clearCookies();
    user.sees("Your session has ended");
    user.logsIn("admin", Program.PASSWORD);
    assertThat(user.page.locator("h1")).hasText("Alarms");
  }

  @Test
  void remembersTheTheme() {
    user.field("Theme").selectOption("dark");
    user.link("admin").click();
    user.page.reload();
    user.sees("Change your password");
    assertThat(user.page.locator("html")).hasCSS("color-scheme", "dark");
  }

  private void acknowledges(MessageType request, MessageType answer) {
    site.exchange.send(site.exchange.expect(request).cic(), IsupMessage.of(answer));
  }

  private void testsRoute(String verdict) {
    user.opens("Routes");
    user.field("From").selectOption("core");
    user.field("Called number").fill("+3612345678");
    user.button("Test").click();
    user.sees(verdict);
  }

  /** The id of the call, once it has a record. */
  private String busyCall(SipMessage invite) {
    PhoneCall sip = site.phone.sends(invite.withSdp(Call.AUDIO));
    site.exchange.expectsCall().releases(USER_BUSY);
    sip.expects(486);
    return site.api.record("callId", sip.invite().callId()).path("id").asText();
  }

  private List<String> downloadedLines(String link) throws Exception {
    return new String(user.downloads(link), UTF_8).lines().toList();
  }

  private void press(String... keys) {
    List.of(keys).forEach(user.page.keyboard()::press);
  }
}
