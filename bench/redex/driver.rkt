#lang racket/base
;; racket driver.rkt MODEL TERMS prints, as JSON, the verdicts of a model's tests and their
;; time. For each relation of the model it adds tests that state Redex's successors of some
;; terms: TERMS generated ones, those that the model would show, and a few that follow them.
(require json racket/list racket/match racket/path racket/port racket/runtime-path racket/sandbox syntax/modread
         (only-in redex/reduction-semantics apply-reduction-relation generate-term reduction-relation? term)
         (only-in redex/private/reduction-semantics reduction-relation/IO-jf-lang)
         "quiet.rkt")

(define-runtime-path quiet "quiet.rkt")
(define replacements
  #hash((redex . whole) (redex/reduction-semantics . semantics) (redex/gui . windows) (rackunit . checks)))

;; Returns a form in which each require names those parts of quiet.rkt.
(define (replace form [required? #f])
  (define parts (syntax->list form))
  (define replacement (and required? (hash-ref replacements (syntax-e form) #f)))
  (define (rebuild datum) (datum->syntax form datum form form))
  (cond [replacement (rebuild `(submod (file ,(path->string quiet)) ,replacement))]
        [(pair? parts)
         (rebuild (for/list ([part parts]) (replace part (or required? (eq? (syntax-e (car parts)) 'require)))))]
        [else form]))

(define ((replacing compile) form immediate?)
  (compile (if (and (syntax? form) (path? (syntax-source form))) (replace form) form) immediate?))

;; What is compiled already would escape the replacement, so the files beside a model are read anew.
(define ((from-source model load-compiled) path name)
  (if (equal? (path-only path) (path-only model))
      (parameterize ([current-load-relative-directory (path-only path)]) ((current-load) path name))
      (load-compiled path name)))

(define (forms-of model)
  (define whole
    (with-module-reading-parameterization
      (λ () (call-with-input-file model (λ (in) (port-count-lines! in) (read-syntax model in))))))
  (syntax-case whole ()
    [(_ _ _ (begin form ...)) (eq? (syntax-e #'begin) '#%module-begin) (syntax->list #'(form ...))]
    [(_ _ _ form ...) (syntax->list #'(form ...))]))

(define (lines-of-tests form)
  (match (syntax->list form)
    [(cons (app syntax-e (? symbol? head)) _)
     #:when (regexp-match? #rx"^(test|check)-" (symbol->string head))
     (list (syntax-line form))]
    [parts (append-map lines-of-tests (or parts '()))]))

;; As rewrite does, this runs the submodules too, and the functions of tests that nothing has called.
(define (run-tests model forms)
  (dynamic-require model #f)
  (for ([name (remove-duplicates (filter-map (match-lambda [`(,(or 'module 'module* 'module+) ,name . ,_) name] [_ #f])
                                             (map syntax->datum forms)))])
    (dynamic-require `(submod ,model ,name) #f))
  (for ([form forms])
    (define (run? line) (for/or ([v (unbox verdicts)]) (equal? (take v 2) (list (path->string model) line))))
    (match* ((syntax->datum form) (lines-of-tests form))
      [(`(define (,name) . ,_) (? pair? lines)) (unless (ormap run? lines) (eval `(,name) (module->namespace model)))]
      [(_ _) (void)])))

(define-syntax-rule (attempt body) (with-handlers ([exn:fail? (λ (_) #f)]) (call-with-limits 2 #f (λ () body))))

(define (quoted t)
  (cond [(list? t) (map quoted t)]
        [(equal? t (term hole)) '(unquote (term hole))]
        [(and (or (symbol? t) (string? t) (real? t) (boolean? t)) (not (memq t '(unquote quasiquote)))
              ;; Redex and gensym number these as they go.
              (not (and (symbol? t) (or (regexp-match? #rx"«" (symbol->string t)) (not (symbol-interned? t))))))
         t]
        [else (error "not a term that can be written")]))

;; Each is a term with its successors.
(define (steps-from relation start most)
  (define nexts (and (positive? most) (attempt (apply-reduction-relation relation start))))
  (cond [(not nexts) '()]
        [(null? nexts) (list (list start))]
        [else (cons (cons start nexts) (steps-from relation (last nexts) (sub1 most)))]))

(define (steps-of relation count)
  (define deadline (+ (current-seconds) 10))
  (remove-duplicates
   (append (append* (for/list ([window (reverse (unbox shown))] #:when (eq? (car window) relation))
                      (steps-from relation (cdr window) 12)))
           (append* (for/list ([i count] #:break (> (current-seconds) deadline))
                      (define start (attempt (generate-term #:source relation (add1 (modulo i 3)))))
                      (if start (steps-from relation start 2) '()))))))

(define (successor-tests model forms count)
  (define namespace (module->namespace model))
  (define (value name) (attempt (eval name namespace)))
  (define words (remove-duplicates (filter symbol? (flatten (map syntax->datum forms)))))
  (define (language-of relation)
    (for/first ([name (remove* (namespace-mapped-symbols (make-base-namespace)) words)]
                #:when (and (identifier-binding (namespace-syntax-introduce (datum->syntax #f name) namespace))
                            (eq? (value name) (reduction-relation/IO-jf-lang relation))))
      name))
  (append*
   (for*/list ([form forms]
               [name (match (syntax->datum form) [`(define ,(? symbol? name) ,_) (list name)] [_ '()])]
               [relation (in-value (value name))]
               #:when (reduction-relation? relation))
     (define language (language-of relation))
     (define equivalence (if language `(λ (a b) (alpha-equivalent? ,language a b)) 'equal?))
     (filter-map (λ (terms)
                   (attempt (format "~s" `(test--> ,name #:equiv ,equivalence
                                                   ,@(for/list ([t terms]) (list 'quasiquote (quoted t)))))))
                 (steps-of relation count)))))

(module+ main
  (match-define (vector (app (λ (path) (simplify-path (path->complete-path path))) model) (app string->number count))
    (current-command-line-arguments))
  (define out (current-output-port))
  (random-seed 1)
  (parameterize ([current-compile (replacing (current-compile))]
                 [current-load/use-compiled (from-source model (current-load/use-compiled))]
                 [current-output-port (open-output-nowhere)]
                 [current-input-port (open-input-string "")]
                 [current-command-line-arguments (vector)])
    (define forms (forms-of model))
    (define failure (with-handlers ([exn:fail? exn-message]) (run-tests model forms) #f))
    (define seconds (/ (current-process-milliseconds) 1000.0))
    (write-json (hash 'tests (reverse (unbox verdicts)) 'seconds seconds 'error failure
                      'successors (if failure '() (successor-tests model forms count)))
                out)))
