package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.Call.AUDIO;
import static org.isupgw.isup.CauseValue.CALL_REJECTED;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NO_CIRCUIT_AVAILABLE;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.lab.FreePorts.loopback;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isupgw.lab.Await;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.exchange.TestExchange;
import org.isupgw.lab.media.TestMgcpGateway;
import org.isupgw.lab.phone.PhoneCall;
import org.isupgw.lab.phone.TestPhone;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs config/examples/carrier, with only its ports changed, among the neighbours that it names.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class CarrierIT {
  private static final String SUBSCRIBER = "+4940555100";
  private static final int NATIONAL = 2;
  private static final int INTERNATIONAL = 0;

  /** 2-4-01-1 */
  private static final int OURS = (2 << 10) | (4 << 7) | (1 << 3) | 1;

  private final Map<Integer, Integer> ports = new HashMap<>();
  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private Path folder;
  private Api api;
  private Program gateway;
  private TestExchange east;
  private TestExchange west;
  private TestExchange paris;
  private TestMgcpGateway mg1;
  private TestMgcpGateway mg2;
  private TestPhone sbc1;
  private TestPhone sbc2;

  @BeforeAll
  void start(@TempDir Path temporary) throws Exception {
    folder = temporary;
    try (Stream<Path> files = Files.list(Program.ROOT.resolve("config/examples/carrier"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
    Path yaml = folder.resolve("isupgw.yaml");
    Files.writeString(
        yaml,
        Pattern.compile("(?<=127\\.0\\.0\\.1:)\\d+")
            .matcher(Files.readString(yaml))
            .replaceAll(port -> "" + at(Integer.parseInt(port.group())).getPort()));
    east = exchange(OURS + 8, NATIONAL, OURS, 2905, 2906);
    west = exchange(OURS + 16, NATIONAL, OURS, 2907);
    paris = exchange(4200, INTERNATIONAL, 4100, 2908);
    mg1 = own(new TestMgcpGateway(at(2427), (from, to, payload) -> {}));
    mg2 = own(new TestMgcpGateway(at(2428), (from, to, payload) -> {}));
    sbc1 = own(TestPhone.open(TestPhone.Transport.UDP, at(5080), at(5060)));
    sbc2 = own(TestPhone.open(TestPhone.Transport.UDP, at(5082), at(5060)));
    api = new Api(at(8080).getPort(), Program.PASSWORD);
    gateway = own(Program.isupgw(folder, "run", "isupgw.yaml"));
    gateway.runsUntil("it is in service", () -> api.health() == 200 && api.allIdle());
  }

  @AfterEach
  void nothingIsLeft() {
    gateway.runsUntil(
        "all is idle",
        () -> api.allIdle() && mg1.connections().isEmpty() && mg2.connections().isEmpty());
  }

  @AfterAll
  void stop() throws Exception {
    while (!open.isEmpty()) {
      open.pop().close();
    }
  }

  @Test
  void checkFindsTheWholeNetworkAndNothingToWarnOf() throws Exception {
    assertThat(command("check", "isupgw.yaml"))
        .contains("trunk groups: 3, circuits: " + (248 + 240 + 248), "SIP peers: 2")
        .containsPattern("routes: 20\\d{3}")
        .doesNotContainIgnoringCase("warning");
  }

  /** The last caller is on the block list, and neither of the last two is a number of ours. */
  @ParameterizedTest
  @CsvSource({
    "112, +4940555100, 40CC01, fire Hamburg",
    "110, +49431555100, 431CC00, police Kiel",
    "+49112, +49451555100, 451CC01, fire Lübeck",
    "112, +4989123456, 40CC01, fire Hamburg",
    "110, +4930666123, 40CC00, police Hamburg"
  })
  void anEmergencyCallGoesToTheCentreOfItsOrigin(
      String dialled, String caller, String centre, String route) {
    PhoneCall sip = dial(sbc2, dialled, caller);
    ExchangeCall isup = east.expectsCall();
    assertThat(isup.iam().get(CALLED_NUMBER).orElseThrow().digits()).startsWith(centre);
    JsonNode record = talk(sip, isup);
    assertThat(record.path("route").asText()).isEqualTo(route);
    assertThat(record.path("destination").asText()).isEqualTo("Emergency");
  }

  @Test
  void theBlockListWinsOverTheRoutes() {
    PhoneCall premium = dial(sbc1, "+499005550000", SUBSCRIBER);
    premium.expectsFinal(403);
    assertThat(record(premium).at("/details/screeningRow").asText())
        .isEqualTo("blocked.csv line 2");
    east.calls(1, iam("40555100", "30666123")).expectsRelease(CALL_REJECTED);
    paris.calls(1, iam("+4940555100", "+33199000123")).expectsRelease(CALL_REJECTED);
    talk(dial(sbc1, "+499001234567", SUBSCRIBER), east.expectsCall());
  }

  @Test
  void theCheapestInterconnectIsTriedFirst() {
    PhoneCall france = dial(sbc1, "+33123456789", SUBSCRIBER);
    ExchangeCall abroad = paris.expectsCall();
    assertThat(abroad.iam().get(CALLING_NUMBER).orElseThrow().digits()).isEqualTo("4940555100");
    assertThat(talk(france, abroad).path("destination").asText()).isEqualTo("France");

    PhoneCall mobile = dial(sbc1, "+33612345678", SUBSCRIBER);
    west.expectsCall().releases(NO_CIRCUIT_AVAILABLE);
    assertThat(talk(mobile, paris.expectsCall()).path("destination").asText())
        .isEqualTo("France mobile");
  }

  @Test
  void theLastNumberBlockHasItsRoute() throws Exception {
    List<String> rows = Files.readAllLines(folder.resolve("number-blocks.csv"));
    String number = rows.get(rows.size() - 1).split(",", 2)[0] + "123";
    JsonNode record = talk(dial(sbc1, number, SUBSCRIBER), west.expectsCall());
    assertThat(record.path("route").asText()).isEqualTo("number-block");
  }

  @ParameterizedTest
  @CsvSource({"2027-03-25T10:00, west", "2027-03-25T18:00, east", "2027-03-26T10:00, east"})
  void mobileCallsGoByTheTimeAndByGoodFriday(String time, String first) throws Exception {
    assertThat(command("route", "isupgw.yaml", "sbc1", "+491511234567", "--time", time))
        .contains("Routed to:\n  trunk group " + first);
  }

  @Test
  void theSameCicOfEachInterconnectIsAnotherChannel() throws Exception {
    List<Call> calls =
        List.of(
            incoming(east, 129, "40555100"),
            incoming(west, 136, "40555100"),
            incoming(paris, 129, "+4940555100"),
            incoming(paris, 32, "+4940555100"));
    assertThat(Stream.concat(mg1.connections().stream(), mg2.connections().stream()))
        .map(TestMgcpGateway.Connection::endpoint)
        .containsExactlyInAnyOrder(
            "ds/e1-1/1@mg2", "ds/e1-5/17@mg2", "ds/e1-9/5@mg2", "ds/e1-10/1@mg1");
    calls.forEach(Call::exchangeHangsUp);
  }

  private Call incoming(TestExchange exchange, int cic, String called) {
    ExchangeCall isup = exchange.calls(cic, iam(called, "+4989123456"));
    List<PhoneCall> offered = new ArrayList<>();
    Duration glance = Duration.ofMillis(20);
    Await.until(
        () -> sbc1.nextCall(glance).or(() -> sbc2.nextCall(glance)).map(offered::add).isPresent(),
        () -> "neither SBC got the call");
    PhoneCall sip = offered.get(0).replies(180);
    isup.expects(ACM);
    sip.answers(AUDIO);
    isup.expects(ANM);
    return new Call(isup, sip, sip.invite().audio());
  }

  private static PhoneCall dial(TestPhone sbc, String number, String caller) {
    return sbc.sends(
        sbc.request("INVITE", number)
            .with("From", "<sip:" + caller + "@127.0.0.1;user=phone>;tag=caller")
            .with("P-Asserted-Identity", "<tel:" + caller + ">")
            .withSdp(AUDIO));
  }

  /** Answers the call, ends it, and gives its record. */
  private JsonNode talk(PhoneCall sip, ExchangeCall isup) {
    isup.sends(acm()).sends(anm());
    sip.expectsFinal(200);
    sip.acks().hangsUp();
    isup.expectsRelease(NORMAL_CLEARING);
    return record(sip);
  }

  private JsonNode record(PhoneCall sip) {
    return api.record("callId", sip.invite().callId());
  }

  private String command(String... arguments) throws Exception {
    try (Program command = Program.isupgw(folder, arguments)) {
      return command.endsWith(0);
    }
  }

  private TestExchange exchange(int pointCode, int indicator, int ours, int... linkPorts)
      throws Exception {
    LinkSettings[] links =
        IntStream.of(linkPorts)
            .mapToObj(
                port ->
                    LinkSettings.listen("link" + port, at(port))
                        .transport(LinkSettings.Transport.TCP)
                        .routingContext(1)
                        .build())
            .toArray(LinkSettings[]::new);
    SignallingPoint far = new SignallingPoint(new Spc(pointCode), indicator);
    return own(TestExchange.open(far, List.of(new Spc(ours)), links).get(0));
  }

  /** The free address that stands for a port of the example. */
  private InetSocketAddress at(int port) {
    return loopback(ports.computeIfAbsent(port, any -> FreePorts.next()));
  }

  private <T extends AutoCloseable> T own(T part) {
    open.push(part);
    return part;
  }
}
