package org.isupgw.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.ConsoleMessage;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Somebody at the console, in a browser window of their own. */
final class ConsoleUser implements AutoCloseable {
  static final double PATIENCE_MS = 60_000;

  final Page page;

  /** Script errors, breaches of the content security policy, and requests to other servers. */
  final List<String> complaints = new ArrayList<>();

  private final String origin;

  ConsoleUser(Browser browser, int port) {
    origin = "http://127.0.0.1:" + port + "/";
    page = browser.newContext().newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    page.onPageError(complaints::add);
    page.onConsoleMessage(this::logged);
    page.onRequest(
        request -> {
          if (!request.url().startsWith(origin)) {
            complaints.add("requested " + request.url());
          }
        });
  }

  static Playwright playwright() {
    PlaywrightAssertions.setDefaultAssertionTimeout(PATIENCE_MS);
    return Playwright.create(
        new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
  }

  static Browser chromium(Playwright playwright) {
    Path chromium = Path.of(System.getProperty("chromium", "/usr/bin/chromium"));
    return playwright
        .chromium()
        .launch(new BrowserType.LaunchOptions().setExecutablePath(chromium));
  }

  /** The browser logs each refusal by the API as an error; pages show those themselves. */
  private void logged(ConsoleMessage message) {
    boolean refusal =
        message.text().matches("Failed to load resource.*(status of 4|net::).*")
            && message.location().startsWith(origin + "api/");
    if (message.type().equals("error") && !refusal) {
      complaints.add(message.text() + " at " + message.location());
    }
  }

  /** The content security policy of the console's page. */
  String arrives() {
    return page.navigate(origin).headerValue("Content-Security-Policy");
  }

  void logsIn(String name, String password) {
    field("User").fill(name);
    field("Password").fill(password);
    field("Password").press("Enter");
  }

  void opens(String menuEntry) {
    page.locator("nav a").getByText(menuEntry).click();
    assertThat(page.locator("h1")).containsText(menuEntry);
  }

  Locator field(String label) {
    return page.getByLabel(label, new Page.GetByLabelOptions().setExact(true));
  }

  Locator button(String name) {
    return named(AriaRole.BUTTON, name);
  }

  Locator link(String name) {
    return named(AriaRole.LINK, name);
  }

  Locator circuit(int cic) {
    return page.locator("[data-cic='" + cic + "']");
  }

  void confirms() {
    page.locator("dialog [type=submit]").click();
  }

  void sees(String text) {
    assertThat(page.locator("body")).containsText(text);
  }

  byte[] downloads(String link) throws IOException {
    return Files.readAllBytes(page.waitForDownload(() -> link(link).click()).path());
  }

  private Locator named(AriaRole role, String name) {
    return page.getByRole(role, new Page.GetByRoleOptions().setName(name).setExact(true));
  }

  @Override
  public void close() {
    page.context().close();
  }
}
