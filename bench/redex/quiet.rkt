#lang racket/base
;; What a model gets from driver.rkt in place of Redex and rackunit: the same libraries,
;; but each test notes its verdict, and nothing opens a window or searches at random.
(require (for-syntax racket/base) racket/list rackunit/log
         (prefix-in real: redex/reduction-semantics) (prefix-in real: rackunit))

(provide verdicts shown)

(define verdicts (box '())) ; (file line verdict), the last first
(define shown (box '()))    ; (relation . term), of each window that was asked for

(define in-case? (make-parameter #f))

;; An error would end the file. Here it fails one test, so that the others are compared too.
;; The checks in a test-case do not count on their own.
(define (note name file line run)
  (define (failures) (- (car (test-log)) (count (λ (v) (equal? (caddr v) "failed")) (unbox verdicts))))
  (define before (failures))
  (cond
    [(and (in-case?) (regexp-match? #rx"^real:check" name)) (run)]
    [else
     (with-handlers ([exn:fail? (λ (_) (test-log! #f))])
       (parameterize ([in-case? (regexp-match? #rx"^real:test-(case|begin)" name)]) (run)))
     (set-box! verdicts (cons (list file line (if (> (failures) before) "failed" "passed")) (unbox verdicts)))]))

(define-for-syntax ((noting real) form)
  (syntax-case form ()
    [(_ . arguments)
     #`(note #,(symbol->string (syntax-e real)) #,(format "~a" (syntax-source form)) #,(syntax-line form)
             (λ () #,(quasisyntax/loc form (#,real . arguments))))]
    [_ real]))

(define-syntax (define-noting form)
  (syntax-case form ()
    [(_ name ...)
     (with-syntax ([(real ...) (for/list ([name (syntax->datum #'(name ...))])
                                 (datum->syntax form (string->symbol (format "real:~a" name))))])
       #'(begin (define-syntax name (noting #'real)) ... (provide name ...)))]))

(define-syntax-rule (define-idle name ...)
  (begin (define-syntax (name form) (if (identifier? form) #'void #'(void))) ... (provide name ...)))

(define-syntax-rule (define-window name ...)
  (begin (define name (make-keyword-procedure (λ (_keywords _values relation term . _rest)
                                                (set-box! shown (cons (cons relation term) (unbox shown))))))
         ...
         (provide name ...)))

(define-noting test--> test-->> test-->>∃ test-->>E test-equal test-predicate test-judgment-holds
  test-match test-no-match
  check check-equal? check-not-equal? check-eq? check-not-eq? check-eqv? check-not-eqv? check-=
  check-true check-false check-not-false check-pred check-exn check-not-exn check-match check-regexp-match
  test-begin test-case)

(define-idle redex-check check-reduction-relation check-metafunction)
(define-window traces traces/ps stepper stepper/seed)
(define-idle show-derivations derivation/ps reduction-steps-cutoff initial-font-size initial-char-width
  default-pretty-printer pretty-print-parameters dark-pen-color dark-brush-color light-pen-color
  light-brush-color dark-text-color light-text-color term-node-children term-node-parents term-node-labels
  term-node-expr term-node-set-color! term-node-set-red! term-node-set-position! term-node-x term-node-y
  term-node-width term-node-height)

;; A library, with the names above in place of its own.
(define-syntax (define-library form)
  (syntax-case form ()
    [(_ name (library ...) own ...)
     (datum->syntax
      form
      (syntax->datum
       #'(module* name racket/base
           (require racket/require (only-in (submod "..") own ...) (subtract-in library (submod "..")) ...)
           (provide own ... (all-from-out library ...)))))]))

(define-library semantics (redex/reduction-semantics)
  test--> test-->> test-->>∃ test-->>E test-equal test-predicate test-judgment-holds test-match test-no-match
  redex-check check-reduction-relation check-metafunction)

(define-library checks (rackunit)
  check check-equal? check-not-equal? check-eq? check-not-eq? check-eqv? check-not-eqv? check-=
  check-true check-false check-not-false check-pred check-exn check-not-exn check-match check-regexp-match
  test-begin test-case)

(module* windows racket/base
  (require racket/require (subtract-in (except-in (submod "..") verdicts shown) (submod ".." semantics) (submod ".." checks)))
  (provide (all-from-out (submod ".."))))

(module* whole racket/base
  (require (submod ".." semantics) (submod ".." windows) redex/pict)
  (provide (all-from-out (submod ".." semantics) (submod ".." windows) redex/pict)))
