# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Each alert is silent while all is well, and fires when it is not.
rule_files: [alerts.yml]
evaluation_interval: 1m
tests:
  - interval: 1m
    input_series:
      - {series: 'nvmemi_up{device="nvme0"}', values: 1+0x4 0+0x20}
    alert_rule_test:
      - {eval_time: 4m, alertname: NvmeMiNoAnswer}
      - eval_time: 15m
        alertname: NvmeMiNoAnswer
        exp_alerts:
          - exp_labels: {severity: critical, device: nvme0}
            exp_annotations: {summary: nvme0 does not answer}
  - interval: 1m
    input_series:
      - {series: 'nvmemi_functional{device="nvme0"}', values: 1+0x4 0+0x20}
    alert_rule_test:
      - {eval_time: 4m, alertname: NvmeMiFailed}
      - eval_time: 15m
        alertname: NvmeMiFailed
        exp_alerts:
          - exp_labels: {severity: critical, device: nvme0}
            exp_annotations: {summary: nvme0 has failed}
  - interval: 1m
    input_series:
      - {series: 'nvmemi_critical_warning{device="nvme0",warning="temperature"}', values: 0+0x4 1+0x20}
    alert_rule_test:
      - {eval_time: 4m, alertname: NvmeMiCriticalWarning}
      - eval_time: 15m
        alertname: NvmeMiCriticalWarning
        exp_alerts:
          - exp_labels: {severity: critical, device: nvme0, warning: temperature}
            exp_annotations: {summary: nvme0 warns of temperature}
  - interval: 1m
    input_series:
      - {series: 'nvmemi_life_used_ratio{device="nvme0"}', values: 0.89+0x4 0.9+0x20}
    alert_rule_test:
      - {eval_time: 4m, alertname: NvmeMiWornOut}
      - eval_time: 15m
        alertname: NvmeMiWornOut
        exp_alerts:
          - exp_labels: {severity: warning, device: nvme0}
            exp_annotations: {summary: nvme0 is near the end of its rated life}
  - interval: 1m
    input_series:
      - {series: 'nvmemi_enclosure_status{device="nvme0"}', values: 1+0x4 2+0x20}
    alert_rule_test:
      - {eval_time: 4m, alertname: NvmeMiEnclosureCritical}
      - eval_time: 15m
        alertname: NvmeMiEnclosureCritical
        exp_alerts:
          - exp_labels: {severity: critical, device: nvme0}
            exp_annotations: {summary: enclosure nvme0 is critical}
  - interval: 1m
    input_series:
      - {series: 'nvmemi_enclosure_element_status{device="nvme0",name="Fan 1"}', values: 0+0x4 1+0x20}
    alert_rule_test:
      - {eval_time: 4m, alertname: NvmeMiEnclosureElement}
      - eval_time: 15m
        alertname: NvmeMiEnclosureElement
        exp_alerts:
          - exp_labels: {severity: warning, device: nvme0, name: Fan 1}
            exp_annotations: {summary: Fan 1 of nvme0 is not well}
  - interval: 1m
    input_series:
      - {series: 'node_textfile_mtime_seconds{file="nvmemi-oob.prom"}', values: 0+0x20}
    alert_rule_test:
      - {eval_time: 4m, alertname: NvmeMiMetricsStale}
      - eval_time: 15m
        alertname: NvmeMiMetricsStale
        exp_alerts:
          - exp_labels: {severity: warning, file: nvmemi-oob.prom}
            exp_annotations: {summary: nvmemi-oob.prom is no longer written}
  - interval: 1m
    input_series:
      - {series: 'nvmemi_reset_required{device="nvme0"}', values: 0+0x4 1+0x20}
    alert_rule_test:
      - {eval_time: 4m, alertname: NvmeMiNeedsReset}
      - eval_time: 15m
        alertname: NvmeMiNeedsReset
        exp_alerts:
          - exp_labels: {severity: warning, device: nvme0}
            exp_annotations: {summary: nvme0 needs a reset}
  - interval: 1m
    input_series:
      - {series: 'nvmemi_sanitize_failed{device="nvme0"}', values: 0+0x4 1+0x20}
    alert_rule_test:
      - {eval_time: 4m, alertname: NvmeMiSanitizeFailed}
      - eval_time: 15m
        alertname: NvmeMiSanitizeFailed
        exp_alerts:
          - exp_labels: {severity: critical, device: nvme0}
            exp_annotations: {summary: nvme0 failed to sanitize}
