- id: cmcvalidate-check-draft
  name: Check Capacity Market Code drafts
  description: Checks the formulas, terms, labels and references of modification drafts.
  entry: cmcvalidate check-draft
  language: python
  files: (?i)(^|/)drafts/.*\.(md|markdown|txt|docx|pdf|ya?ml)$
  exclude: (?i)(^|/)(readme\.\w+|~\$[^/]*)$
  require_serial: true

- id: cmcvalidate-lint
  name: Lint the Capacity Market Code rulebook
  description: Checks the rule folder as a whole, and proves its properties.
  entry: cmcvalidate lint
  args: [rules]
  language: python
  files: ^rules/
  pass_filenames: false
