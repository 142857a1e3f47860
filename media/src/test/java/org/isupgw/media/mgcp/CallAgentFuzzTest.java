package org.isupgw.media.mgcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.media.mgcp.AgentFixture.CREATED;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.junit.jupiter.api.Test;

class CallAgentFuzzTest {
  @Test
  void garbledInputIsCountedAndTheNextCallWorks() {
    Random random = new Random(3435);
    AgentFixture gateway = new AgentFixture(1);
    gateway.startUp();
    for (int round = 0; round < 3000; round++) {
      MediaConnection connection = gateway.open();
      Command create = gateway.expect("CRCX");
      String good = "200 " + create.transaction() + " OK" + CREATED;
      String command = "RSIP " + (round + 1) + " ds/*@mg MGCP 1.0\nRM: restart\n.\n";
      gateway.receive(garble(command + good, random));
      gateway.receive(good);
      connection.close();
      while (!gateway.sent.isEmpty()) {
        String text = gateway.sent.remove();
        assertThat(text).matches("(?s)(200|504|510|536|000|DLCX) [ -~\r\n]*");
        if (text.startsWith("DLCX")) {
          gateway.reply(AgentFixture.command(text), 250, "");
        }
      }
      assertThat(gateway.takeEvents()).isEmpty();
    }
    assertThat(gateway.counter("malformed")).isGreaterThan(1000);
    gateway.established();
  }

  @Test
  void noLossErrorOrLateResponseLeaksAConnection() {
    long created = 0;
    for (int seed = 0; seed < 40; seed++) {
      Trial trial = new Trial(seed);
      trial.run();
      assertThat(trial.standing).as("seed %d", seed).isEmpty();
      created += trial.created;
    }
    assertThat(created).isGreaterThan(200);
  }

  private static String garble(String good, Random random) {
    StringBuilder text = new StringBuilder(good);
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      text.setCharAt(random.nextInt(text.length()), (char) random.nextInt(256));
    }
    return random.nextBoolean()
        ? text.toString()
        : text.substring(0, random.nextInt(good.length()));
  }

  /** Random calls on three endpoints, over a network that loses much and delays responses. */
  private static final class Trial {
    final Map<String, String> standing = new HashMap<>();
    int created;

    private final Random random;
    private final AgentFixture gateway;
    private final Map<Integer, String> responses = new HashMap<>();
    private final List<String> delayed = new ArrayList<>();
    private final Map<String, MediaConnection> calls = new HashMap<>();

    Trial(int seed) {
      random = new Random(seed);
      gateway = new AgentFixture(seed);
    }

    void run() {
      gateway.startUp();
      gateway.answersAudits = false;
      for (int step = 0; step < 300; step++) {
        act("ds/e1-0/" + random.nextInt(3) + "@mg");
        exchange(0.4);
      }
      calls.values().forEach(MediaConnection::close);
      for (int step = 0; step < 150; step++) {
        exchange(0);
      }
    }

    private void act(String endpoint) {
      MediaConnection call = calls.get(endpoint);
      int choice = random.nextInt(8);
      if (call == null) {
        calls.put(endpoint, gateway.agent.open(endpoint, AgentFixture.OFFER, gateway));
      } else if (choice == 0) {
        calls.remove(endpoint).close();
      } else if (choice == 1) {
        call.modify(AgentFixture.talkingTo(6000 + random.nextInt(2)));
      }
    }

    private void exchange(double loss) {
      while (!gateway.sent.isEmpty()) {
        Command command = AgentFixture.command(gateway.sent.remove());
        if (random.nextDouble() >= loss) {
          String response = responses.computeIfAbsent(command.transaction(), id -> obey(command));
          if (random.nextDouble() >= loss) {
            gateway.receive(response);
          } else {
            delayed.add(response);
          }
        }
      }
      if (!delayed.isEmpty() && random.nextInt(4) == 0) {
        gateway.receive(delayed.remove(random.nextInt(delayed.size())));
      }
      gateway.advance(200);
    }

    private String obey(Command command) {
      String id = " " + command.transaction();
      if (random.nextInt(20) == 0) {
        return "403" + id;
      }
      if (command.verb().equals("CRCX")) {
        assertThat(standing.put(command.endpoint(), command.parameter("C"))).isNull();
        created++;
        return "200" + id + CREATED;
      }
      if (command.verb().equals("DLCX")) {
        String call = command.parameters().getOrDefault("C", standing.get(command.endpoint()));
        return (standing.remove(command.endpoint(), call) ? "250" : "516") + id;
      }
      return "200" + id;
    }
  }
}
