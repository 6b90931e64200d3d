repo:
  namespace: pitfront
  api: v2.0
