package org.isupgw.bench.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.isupgw.db.PostgresLogin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DemoDatabaseTest {
  private static final String URL = "jdbc:postgresql://127.0.0.1:5432/isupgw";

  @Test
  void loginLeavesTheUrlAndOtherParametersStay() {
    assertThat(DemoDatabase.parse(URL)).isEqualTo(new PostgresLogin(URL, null, null));
    assertThat(DemoDatabase.parse(URL + "?user=me&password=&"))
        .isEqualTo(new PostgresLogin(URL, "me", null));
    assertThat(DemoDatabase.parse(URL + "?password=a%26b+c=@ d&sslmode=disable&user=me"))
        .isEqualTo(new PostgresLogin(URL + "?sslmode=disable", "me", "a&b c=@ d"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "jdbc:h2:mem:sesame",
        "jdbc:postgresql://me:sesame@127.0.0.1/isupgw",
        "jdbc:postgresql://127.0.0.1/?password=sesame",
        URL + "?password=sesame%"
      })
  void refusalDoesNotShowThePassword(String url) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DemoDatabase.parse(url))
        .withMessageContaining("--pair")
        .withMessageNotContaining("sesame");
  }
}
