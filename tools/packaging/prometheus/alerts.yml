# SPDX-License-Identifier: GPL-2.0-only OR MIT
groups:
  - name: nvme-mi
    rules:
      - alert: NvmeMiNoAnswer
        expr: nvmemi_up == 0
        for: 3m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.device }} does not answer"}
      - alert: NvmeMiFailed
        expr: nvmemi_functional == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.device }} has failed"}
      - alert: NvmeMiCriticalWarning
        expr: nvmemi_critical_warning == 1
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.device }} warns of {{ $labels.warning }}"}
      - alert: NvmeMiWornOut
        expr: nvmemi_life_used_ratio >= 0.9
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.device }} is near the end of its rated life"}
      - alert: NvmeMiEnclosureCritical
        expr: nvmemi_enclosure_status >= 2
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "enclosure {{ $labels.device }} is critical"}
      - alert: NvmeMiEnclosureElement
        expr: nvmemi_enclosure_element_status > 0
        for: 3m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.name }} of {{ $labels.device }} is not well"}
      - alert: NvmeMiMetricsStale
        expr: time() - node_textfile_mtime_seconds{file=~".*nvmemi.*"} > 600
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.file }} is no longer written"}
      - alert: NvmeMiNeedsReset
        expr: nvmemi_reset_required == 1
        for: 1m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.device }} needs a reset"}
      - alert: NvmeMiSanitizeFailed
        expr: nvmemi_sanitize_failed == 1
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.device }} failed to sanitize"}
